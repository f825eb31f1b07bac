/* One message as one row of columns. */
#ifndef TUI_MAILBOX_ROWS_H
#define TUI_MAILBOX_ROWS_H

#include <time.h>

#include "config/reader.h"
#include "inbox/list.h"
#include "tui/frame/draw.h"

/* What all rows of one paint share. A column that did not fit has been left out. */
struct row_layout {
    struct reader_columns columns;
    const char *date_format;
    struct tm today;
    /* A slow link cannot spare the bytes for a cursor bar across a wide window. */
    bool short_cursor;
};

/* Where a row stands in its thread. All zero outside threads. */
struct row_tree {
    struct list_thread thread;
    unsigned open_levels; /* bit n: a later row hangs on the branch at depth n + 1 */
};

/* For rows of width columns, in a mailbox of count messages. */
struct row_layout rows_lay_out(const struct reader_settings *settings, int width, size_t count,
                               time_t now);

/* The tree at a position of the list. */
struct row_tree rows_tree_at(const struct inbox *inbox, size_t position);

/* Draws on row index of area. */
void rows_draw(const struct row_layout *layout, struct area area, int index,
               const struct inbox_row *row, struct row_tree tree, bool selected);

/* Never empty. */
const char *rows_sender(const struct inbox_row *row);
const char *rows_subject(const struct inbox_row *row);

#endif
