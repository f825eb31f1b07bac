/* Which rows of a view are on screen, and which one is selected. */
#ifndef TUI_FRAME_SCROLL_H
#define TUI_FRAME_SCROLL_H

#include <stdbool.h>
#include <stddef.h>

#include "tui/frame/action.h"

struct scroll {
    size_t count;
    size_t height;
    size_t top;
    size_t cursor;
    bool selects; /* false: the keys move top, and cursor is only where a search last ended */
};

/* Brings top and cursor within count, and a selection on screen. */
void scroll_settle(struct scroll *scroll);

/* False if action is not a movement. */
bool scroll_move(struct scroll *scroll, enum action action);

/* Puts the cursor on row, and scrolls if that is off screen. */
void scroll_show(struct scroll *scroll, size_t row);

/* One past the last row on screen. */
size_t scroll_end(const struct scroll *scroll);

#endif
