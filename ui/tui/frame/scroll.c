#include "tui/frame/scroll.h"

#include <glib.h>

static size_t less(size_t from, size_t amount)
{
    return from > amount ? from - amount : 0;
}

static size_t page_size(const struct scroll *scroll)
{
    return MAX(scroll->height, 1);
}

void scroll_settle(struct scroll *scroll)
{
    size_t page = page_size(scroll);
    scroll->cursor = MIN(scroll->cursor, less(scroll->count, 1));
    scroll->top = MIN(scroll->top, less(scroll->count, page));
    if (scroll->selects)
        scroll->top = CLAMP(scroll->top, less(scroll->cursor + 1, page), scroll->cursor);
}

/* Moves the page and the cursor together. */
static void shift(struct scroll *scroll, size_t rows, bool down)
{
    scroll->top = down ? scroll->top + rows : less(scroll->top, rows);
    scroll->cursor = down ? scroll->cursor + rows : less(scroll->cursor, rows);
}

bool scroll_move(struct scroll *scroll, enum action action)
{
    size_t page = page_size(scroll);
    switch (action) {
    case ACTION_DOWN:
    case ACTION_UP:
        if (scroll->selects)
            scroll->cursor = action == ACTION_DOWN ? scroll->cursor + 1 : less(scroll->cursor, 1);
        else
            shift(scroll, 1, action == ACTION_DOWN);
        break;
    case ACTION_PAGE_DOWN:
    case ACTION_PAGE_UP:
        /* Running text keeps one line for the eye to hold on to. */
        shift(scroll, scroll->selects ? page : MAX(page - 1, 1), action == ACTION_PAGE_DOWN);
        break;
    case ACTION_HALF_DOWN:
    case ACTION_HALF_UP:
        shift(scroll, MAX(page / 2, 1), action == ACTION_HALF_DOWN);
        break;
    case ACTION_FIRST:
    case ACTION_LAST:
        shift(scroll, scroll->count, action == ACTION_LAST);
        break;
    default:
        return false;
    }
    scroll_settle(scroll);
    if (!scroll->selects)
        scroll->cursor = scroll->top;
    return true;
}

void scroll_show(struct scroll *scroll, size_t row)
{
    scroll->cursor = row;
    if (row < scroll->top || row >= scroll_end(scroll))
        scroll->top = less(row, scroll->height / 3);
    scroll_settle(scroll);
}

size_t scroll_end(const struct scroll *scroll)
{
    return MIN(scroll->top + scroll->height, scroll->count);
}
