/* A document wrapped to a width. */
#ifndef TEXT_LAYOUT_H
#define TEXT_LAYOUT_H

#include "text/document.h"

struct layout;

enum {
    LAYOUT_MEASURE = 100 /* on a wider screen, prose still wraps at this many columns */
};

struct layout_row {
    struct document_line line;
    size_t line_index;
    size_t offset; /* of this row's bytes in the line; spaces at their end may overhang */
    size_t length;
    unsigned quote;  /* marks to draw first, two columns each; fewer than the line's if narrow */
    unsigned indent; /* columns to leave after them */
};

/* document must outlive the layout, unchanged. A width of 0 wraps nothing. */
struct layout *layout_new(const struct document *document, size_t width);
void layout_free(struct layout *layout);

size_t layout_row_count(const struct layout *layout);
struct layout_row layout_row_at(const struct layout *layout, size_t index);

/* The row that holds a place in the document, or the last one; 0 if there is none. */
size_t layout_find_row(const struct layout *layout, size_t line_index, size_t offset);

/* Appends a row as plain text, with "> " for quotes and a final "\n". */
void layout_append_row(const struct layout *layout, size_t index, GString *out);

#endif
