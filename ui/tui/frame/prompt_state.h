/* An open prompt, as prompt.c keeps it and prompt_draw.c shows it. */
#ifndef TUI_FRAME_PROMPT_STATE_H
#define TUI_FRAME_PROMPT_STATE_H

#include <glib.h>

#include "tui/frame/line_edit.h"
#include "tui/frame/prompt.h"

/* Exactly one of line.done, confirmed and chosen is set. */
struct prompt {
    void *context;
    char *label;

    prompt_confirm_fn *confirmed;
    uint64_t sightings_for_yes; /* a y is too early until frame_sightings has come to this */
    prompt_choice_fn *chosen;
    char *choice_keys;
    char **choice_labels;

    struct line_prompt line; /* its texts have been replaced by the members here */
    struct line_edit edit;
    bool selected; /* typing replaces the text */
    char *note;
    char *base;
    GPtrArray *history;
    guint recalled; /* how far back in history; 0 is the line being typed */
    char *unfinished;

    /* These last until the text changes. */
    char *completions;
    char *mistake;
    size_t mistake_offset;
    size_t mistake_length;
};

#endif
