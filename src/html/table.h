/* Tells tables of data from those that only lay a page out, and finds the places of their cells. */
#ifndef HTML_TABLE_H
#define HTML_TABLE_H

#include "html/grid.h"
#include "html/tree.h"

struct html_table {
    GArray *cells; /* of struct grid_cell, whose lines are left for the caller to fill in */
    GArray *nodes; /* of const struct html_node *: the element of each */
    bool has_header;
};

/* False for a layout. Otherwise the caller clears table. */
bool html_table_read(const struct html_tree *tree, const struct html_node *node,
                     struct html_table *table);
void html_table_clear(struct html_table *table);

#endif
