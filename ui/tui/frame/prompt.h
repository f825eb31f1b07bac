/*
 * Questions on the bottom line. They take the keys while the loop goes on, and wait their turn if
 * one is open. Texts are copied. The callback comes once, from the loop, and may ask again; it does
 * not come for a prompt that is dismissed, or still open when the reader ends.
 */
#ifndef TUI_FRAME_PROMPT_H
#define TUI_FRAME_PROMPT_H

#include <stdbool.h>
#include <stddef.h>

struct frame;

/* text is UTF-8, or NULL if the person cancelled. It is wiped when the call returns. */
typedef void prompt_line_fn(void *context, const char *text);

enum prompt_kind {
    PROMPT_TEXT,
    PROMPT_PATH,  /* Tab completes file names; the answer may start with ~ */
    PROMPT_SECRET /* never shown, never remembered */
};

struct line_prompt {
    const char *label; /* with its colon, without a space after it */
    enum prompt_kind kind;
    const char *initial; /* these may be NULL */
    const char *note;    /* a line of help above the prompt */
    const char *history; /* names the earlier answers that Up recalls */
    const char *base;    /* the folder in which a relative path is completed */
    bool replaceable;    /* initial starts out selected: typing replaces it, a space adds to it */
    prompt_line_fn *changed;
    prompt_line_fn *done;
    void *context;
};

void prompt_line(struct frame *frame, const struct line_prompt *line);

/* From changed: points at some bytes of the text, says why, and bars Enter until it changes. */
void prompt_point_at(struct frame *frame, size_t offset, size_t length, const char *why);

/* Only y is a yes: n, Esc and Ctrl-G are a no. The frame adds "(y/n)" to the question. */
typedef void prompt_confirm_fn(void *context, bool yes);
void prompt_confirm(struct frame *frame, const char *question, prompt_confirm_fn *done,
                    void *context);

/* The same, but a y that was typed before the question showed is passed over. */
void prompt_confirm_in_sight(struct frame *frame, const char *question, prompt_confirm_fn *done,
                             void *context);

struct choice {
    char key;          /* a lower-case letter or a digit, the same in every language */
    const char *label; /* translated */
};

/* key is 0 if the person cancelled. */
typedef void prompt_choice_fn(void *context, char key);
void prompt_choose(struct frame *frame, const char *question, const struct choice *choices,
                   size_t count, prompt_choice_fn *done, void *context);

/* Withdraws the prompts with this context. Call it before the context is freed. */
void prompt_dismiss(struct frame *frame, const void *context);

#endif
