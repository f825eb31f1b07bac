/* Columns on the terminal, for safe UTF-8 as text/locale.h will send it there. */
#ifndef TEXT_WIDTH_H
#define TEXT_WIDTH_H

#include <glib.h>
#include <stddef.h>

size_t text_width(const char *text, size_t length);

/*
 * How many bytes of text fit in columns. A character keeps its combining marks, and a flag stays
 * whole. *used, unless NULL, gets the columns that they take.
 */
size_t text_fit(const char *text, size_t length, size_t columns, size_t *used);

/*
 * How many bytes make the first row when text is wrapped to columns: it breaks after spaces,
 * around CJK characters, or else anywhere. Spaces at the break belong to the row, and may overhang.
 * More than 0 unless length is 0.
 */
size_t text_wrap(const char *text, size_t length, size_t columns);

/* Appends text as exactly columns: padded with spaces, or cut and ended with an ellipsis. */
void text_append_field(GString *out, const char *text, size_t columns);

#endif
