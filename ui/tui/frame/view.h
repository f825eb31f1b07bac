/*
 * A screen. Views lie on a stack: the top one is drawn, between the title and status bars, and gets
 * the keys. Make struct view the first member of your own structure.
 */
#ifndef TUI_FRAME_VIEW_H
#define TUI_FRAME_VIEW_H

#include <stdbool.h>
#include <stddef.h>

#include "popview.h"
#include "tui/frame/action.h"
#include "tui/frame/bar.h"
#include "tui/frame/draw.h"
#include "tui/frame/scroll.h"

struct frame;
struct view;

/* Only draw and free are required. */
struct view_ops {
    enum context context;
    bool selects; /* rows are chosen with a cursor, not merely scrolled */

    /*
     * Sets view->scroll.count for this size, and view->scroll.height if that is not all of area.
     * Called before every draw and act, so keep it cheap when nothing changed. Do not draw.
     */
    void (*layout)(struct view *view, struct area area);
    /* Draws everything on a blank area; only differences are sent to the terminal. */
    void (*draw)(struct view *view, struct area area);
    /* Adds to the status bar. The frame adds the position at its right end. */
    void (*status)(struct view *view, struct bar *bar);

    /* Sees each action first. False leaves it to the frame and the mailbox: see action.h. */
    bool (*act)(struct view *view, enum action action);
    /* False hides the hint for an action that makes no sense just now. */
    bool (*offers)(struct view *view, enum action action);
    /* Whether a row holds view->search. Without it, act must take SEARCH_NEXT and _PREVIOUS. */
    bool (*matches)(struct view *view, size_t row);

    /* After the watches have run, also while covered. It must not open or close a view. */
    void (*update)(struct view *view);
    void (*free)(struct view *view);
};

struct view {
    const struct view_ops *ops;
    struct frame *frame;
    struct scroll scroll;
    popview_id message; /* what the view is about; view_push sets POPVIEW_NO_ID */
    char *search;       /* the latest search, or NULL; the frame's memory */
    int rows_offset;    /* for the mouse: how far below the top of the area the rows begin */
};

/* Fills in view, which must be zeroed, and shows it. The frame owns it from now on. */
void view_push(struct frame *frame, struct view *view, const struct view_ops *ops);

/*
 * Takes view, and those above it, off the stack, and dismisses the prompts that have one of them as
 * context. They are freed only later, from the loop, so the caller may still touch them.
 */
void view_close(struct view *view);

#endif
