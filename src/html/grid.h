/* A table of data: its cells, and how they are set in columns. */
#ifndef HTML_GRID_H
#define HTML_GRID_H

#include "html/flow.h"

enum {
    GRID_COLUMNS_MAX = 64
};

struct grid_cell {
    size_t row;
    size_t column;
    size_t span;       /* at least 1; column + span is at most GRID_COLUMNS_MAX */
    size_t first_line; /* its text, in the grid's content */
    size_t line_count; /* at least 1: leave empty cells out */
    bool right;
};

struct grid {
    const struct document *content;
    const struct grid_cell *cells; /* by row, then by column; they do not overlap */
    size_t count;
    bool has_header; /* the first cell's row names the columns */
};

/* Wraps cells to fit width. If even their words do not fit, each row becomes a list of fields. */
void grid_write(const struct grid *grid, size_t width, struct flow *flow);

#endif
