/* What the files of the frame share among themselves. */
#ifndef TUI_FRAME_PRIVATE_H
#define TUI_FRAME_PRIVATE_H

#include "tui/frame/host.h"
#include "tui/frame/input.h"
#include "tui/frame/keymap.h"
#include "tui/frame/terminal.h"

struct frame {
    struct terminal *terminal;
    struct keymap *keymap;
    const struct host_ops *host;
    void *host_context;

    GPtrArray *views;        /* the stack, bottom first */
    GPtrArray *closed_views; /* waiting to be freed */
    GPtrArray *prompts;      /* the first one is showing */
    GHashTable *histories;   /* from a name to a GPtrArray of answers */
    GPtrArray *messages;
    GPtrArray *troubles;
    GPtrArray *watches;

    struct input input;
    bool in_keystroke;
    bool stopping;
    bool must_paint;
    bool may_paint;
    int64_t painted_at;
    uint64_t sightings;
    bool sighted; /* there has been one since the screen was last taken over */
};

/* Milliseconds on a monotonic clock. */
static inline int64_t frame_now(void)
{
    return g_get_monotonic_time() / 1000;
}

/* frame.c */
void frame_stop_process(struct frame *frame);

/* view.c */
struct view *view_top(const struct frame *frame);
void view_free_closed(struct frame *frame);

/* paint.c */
struct area frame_body(const struct frame *frame);

/* loop.c */
bool frame_has_waiting_keys(const struct frame *frame);

/* dispatch.c */
void frame_dispatch(struct frame *frame, struct keystroke stroke);

/* search.c */
void search_ask(struct view *view);
void search_again(struct view *view, enum action direction);

/* help.c */
void help_open(struct frame *frame, enum context context);

/* message.c. Drawing takes rows from the bottom of area. */
void message_free(void *message);
void messages_expire(struct frame *frame);
void messages_end_with_prompt(struct frame *frame);
void messages_draw(struct frame *frame, struct area *area);

/* prompt.c and prompt_draw.c. prompt_press returns false for a key that it has no use for. */
void prompt_free(void *data);
bool prompt_press(struct frame *frame, struct keystroke stroke);
void prompt_draw(struct frame *frame, struct area *area);

#endif
