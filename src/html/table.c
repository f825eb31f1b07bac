#include "html/table.h"

enum {
    /* Padding multiplies a table's size, so a huge one is flattened. */
    MOST_NODES = 200000,
    /* In characters. Without a header or borders, longer cells are columns of prose. */
    LONGEST_PLAIN_CELL = 160
};

struct reader {
    const struct html_tree *tree;
    struct html_table *table;
    size_t row;
    size_t taken_until[GRID_COLUMNS_MAX]; /* the first row that no rowspan covers */
    size_t full_rows;                     /* with text in several cells */
    uint32_t longest_cell;
    uint32_t weight; /* of the cells and the caption */
    bool usable;
};

static bool is_cell(const struct html_node *node)
{
    return (node->tag == GUMBO_TAG_TD || node->tag == GUMBO_TAG_TH) && !(node->traits & CSS_HIDDEN);
}

static bool is_all_bold(const struct html_node *cell)
{
    for (const struct html_node *node = cell; node < html_after(cell); node++)
        if (node->size == 1 && node->weight > 0 && !(node->traits & CSS_BOLD))
            return false;
    return true;
}

/* Word puts the alignment on the paragraph inside. */
static bool is_right_aligned(const struct html_node *cell)
{
    for (const struct html_node *node = cell; node < html_after(cell); node++)
        if (node->tag == HTML_TEXT && node->weight > 0)
            return node->traits & CSS_RIGHT;
    return false;
}

/* Returns the column after the cell. */
static size_t read_cell(struct reader *reader, const struct html_node *node, size_t column)
{
    while (column < GRID_COLUMNS_MAX && reader->taken_until[column] > reader->row)
        column++;
    size_t span = MAX(1, html_attribute_number(reader->tree, node, HTML_COLSPAN, 1));
    span = MIN(span, GRID_COLUMNS_MAX - column);
    for (size_t i = column; i < column + span; i++)
        reader->taken_until[i] =
            reader->row + html_attribute_number(reader->tree, node, HTML_ROWSPAN, 1);
    if (node->weight == 0)
        return column + span;
    struct grid_cell cell = {
        .row = reader->row, .column = column, .span = span, .right = is_right_aligned(node)};
    g_array_append_val(reader->table->cells, cell);
    g_array_append_val(reader->table->nodes, node);
    reader->usable &= span > 0;
    reader->weight += node->weight;
    reader->longest_cell = MAX(reader->longest_cell, span > 1 ? 0 : node->weight);
    return column + span;
}

static void read_row(struct reader *reader, const struct html_node *row, bool in_head)
{
    size_t before = reader->table->cells->len, column = 0;
    bool all_headers = true;
    for (const struct html_node *node = row + 1; node < html_after(row); node = html_after(node)) {
        if (!is_cell(node))
            continue;
        column = read_cell(reader, node, column);
        reader->usable &= !node->has_sections;
        all_headers =
            all_headers && reader->usable && (node->tag == GUMBO_TAG_TH || is_all_bold(node));
    }
    bool full = reader->table->cells->len - before > 1;
    if (before == 0)
        reader->table->has_header = full && (in_head || all_headers);
    reader->full_rows += full;
    reader->row++;
}

static void read_rows(struct reader *reader, const struct html_node *group)
{
    for (const struct html_node *node = group + 1; node < html_after(group);
         node = html_after(node)) {
        if (node->traits & CSS_HIDDEN)
            continue;
        if (node->tag == GUMBO_TAG_TR)
            read_row(reader, node, group->tag == GUMBO_TAG_THEAD);
        else if (node->tag == GUMBO_TAG_CAPTION && group->tag == GUMBO_TAG_TABLE)
            reader->weight += node->weight;
        else if (node->tag == GUMBO_TAG_THEAD || node->tag == GUMBO_TAG_TBODY ||
                 node->tag == GUMBO_TAG_TFOOT)
            read_rows(reader, node);
    }
}

bool html_table_read(const struct html_tree *tree, const struct html_node *node,
                     struct html_table *table)
{
    if (node->size > MOST_NODES || !node->has_lines)
        return false;
    *table = (struct html_table){g_array_new(false, false, sizeof(struct grid_cell)),
                                 g_array_new(false, false, sizeof(struct html_node *)), false};
    struct reader reader = {.tree = tree, .table = table, .usable = true};
    read_rows(&reader, node);
    /* Receipts call their tables presentation too, so the role only withdraws the other signs. */
    bool declared = !html_attribute_is(tree, node, HTML_ROLE, "presentation") &&
                    (table->has_header || html_attribute_number(tree, node, HTML_BORDER, 0) > 0);
    /* Text outside the cells would be lost in a grid. */
    if (reader.usable && reader.weight == node->weight && reader.full_rows > 1 &&
        (declared || reader.longest_cell <= LONGEST_PLAIN_CELL))
        return true;
    html_table_clear(table);
    return false;
}

void html_table_clear(struct html_table *table)
{
    g_array_unref(table->cells);
    g_array_unref(table->nodes);
}
