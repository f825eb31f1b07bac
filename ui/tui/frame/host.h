/* The frame as its owner sees it. Views need only frame.h. */
#ifndef TUI_FRAME_HOST_H
#define TUI_FRAME_HOST_H

#include "config/config.h"
#include "tui/frame/frame.h"
#include "tui/frame/page.h"
#include "tui/frame/view.h"

/* What all views have in common. */
struct host_ops {
    void (*title)(void *context, struct bar *bar);
    /* Gets the actions that the top view leaves. False leaves them to the frame. */
    bool (*act)(void *context, struct view *view, enum action action);
    /* Like a view's; a hint shows if both agree. */
    bool (*offers)(void *context, struct view *view, enum action action);
    /* Adds to the help of a screen, after its keys. */
    void (*explain)(struct page *page, enum context context);
};

/* Takes over the terminal and the signals. NULL on failure. */
struct frame *frame_new(const struct config *config, GError **error);
/* Gives them back. */
void frame_free(struct frame *frame);

/* Needed before any paint. */
void frame_set_host(struct frame *frame, const struct host_ops *ops, void *context);
void frame_set_mouse(struct frame *frame, bool wanted);

/* Frees every view and drops every prompt. Not from inside frame_run. */
void frame_clear(struct frame *frame);

/* Lays out the top view, and paints it, without waiting for the loop. */
void frame_lay_out(struct frame *frame);
void frame_paint(struct frame *frame);

/* Returns 0 after frame_stop, or the signal that ended it. A lost terminal counts as SIGHUP. */
int frame_run(struct frame *frame);
void frame_stop(struct frame *frame);

/* The neighbours of view on the stack, or NULL. */
struct view *frame_view_below(const struct view *view);
struct view *frame_view_above(const struct view *view);

/* Every warning and error so far, oldest first, each with its time of day. */
const GPtrArray *frame_troubles(const struct frame *frame);

#endif
