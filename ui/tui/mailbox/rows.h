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
};

/* For rows of width columns, in a mailbox of count messages. */
struct row_layout rows_lay_out(const struct reader_settings *settings, int width, size_t count,
                               time_t now);

/* Draws on row index of area. */
void rows_draw(const struct row_layout *layout, struct area area, int index,
               const struct inbox_row *row, struct list_thread thread, bool selected);

/* Never empty. */
const char *rows_sender(const struct inbox_row *row);
const char *rows_subject(const struct inbox_row *row);

#endif
