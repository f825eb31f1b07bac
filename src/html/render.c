#include "html/render.h"

#include <string.h>

#include "html/anchors.h"
#include "html/bullet.h"
#include "html/survey.h"
#include "html/table.h"

/* In columns or characters. */
enum {
    DEEPEST_QUOTE = 32,
    DEEPEST_INDENT = 40,
    INDENT = 2,
    LONGEST_HEADLINE = 120,
    LONGEST_BULLET = 4,
    SHORTEST_PARAGRAPH = 100, /* a cell of a layout with this much text stands apart */
    NARROWEST_TABLE = 16,
    WIDEST_TABLE = 240
};

struct renderer {
    const struct html_tree *tree;
    const struct render_options *options;
    const struct document *document;
    struct anchors *anchors;
    struct flow *flow;
    bool in_grid;
};

struct list {
    const struct html_node *node;
    unsigned depth;
    unsigned next_number;
};

/* What an element hands down to those inside it. */
struct scope {
    unsigned style; /* a mask of document_style */
    struct list *list;
};

static void render_node(struct renderer *renderer, const struct html_node *node,
                        struct scope scope);

static void render_children(struct renderer *renderer, const struct html_node *node,
                            struct scope scope)
{
    const struct render_options *options = renderer->options;
    for (const struct html_node *child = node + 1; child < html_after(node);
         child = html_after(child)) {
        if ((options->html.cancel && atomic_load(options->html.cancel)) ||
            (document_size(renderer->document) > options->limit && renderer->flow->line_ends > 0))
            return;
        render_node(renderer, child, scope);
    }
}

static unsigned text_style(const struct html_node *node, struct scope scope)
{
    uint32_t traits = node->traits;
    return scope.style | (traits & CSS_BOLD ? DOCUMENT_BOLD : 0) |
           (traits & CSS_ITALIC ? DOCUMENT_ITALIC : 0) | (traits & CSS_CODE ? DOCUMENT_CODE : 0) |
           (traits & CSS_UNDERLINE ? DOCUMENT_UNDERLINE : 0);
}

static void write_text(struct renderer *renderer, const char *text, unsigned style)
{
    flow_text(renderer->flow, text, strlen(text), style);
}

static void indent_by(struct flow *flow, unsigned columns)
{
    flow->indent = (uint8_t)MIN(flow->indent + columns, DEEPEST_INDENT);
}

static void render_label(struct renderer *renderer, const struct html_node *node,
                         struct scope scope)
{
    const char *label = html_label(renderer->tree, node);
    if (!label || node->weight == 0)
        return;
    /* Emoji are often sent as images. */
    if (node->weight <= 2 && !g_str_is_ascii(label)) {
        write_text(renderer, label, scope.style);
    } else if (!renderer->options->words_only) {
        bool linked = scope.style & DOCUMENT_LINK;
        flow_space(renderer->flow, 1);
        write_text(renderer, linked ? "" : "[", DOCUMENT_FAINT);
        write_text(renderer, label, linked ? DOCUMENT_LINK : DOCUMENT_FAINT);
        flow_attach(renderer->flow, linked ? "" : "]", DOCUMENT_FAINT);
        flow_space(renderer->flow, 1);
    }
}

static void render_link(struct renderer *renderer, const struct html_node *node, struct scope scope)
{
    g_autofree char *target = anchors_target(renderer->anchors, node);
    g_autoptr(GString) label = g_string_new(NULL);
    GString *outer_label = renderer->flow->label;
    if (target) {
        scope.style |= DOCUMENT_LINK;
        renderer->flow->label = label;
    }
    render_label(renderer, node, scope);
    render_children(renderer, node, scope);
    renderer->flow->label = outer_label;
    if (target && !renderer->options->words_only)
        anchors_add(renderer->anchors, target, label->str, renderer->flow);
}

static void render_list(struct renderer *renderer, const struct html_node *node, struct scope scope)
{
    struct list list = {node, scope.list ? scope.list->depth + 1 : 0,
                        html_attribute_number(renderer->tree, node, HTML_START, 1)};
    /* Inside an item, the bullet has made the margin; directly inside a list, nothing has. */
    if (renderer->flow->indent <= list.depth * INDENT)
        indent_by(renderer->flow, INDENT);
    scope.list = &list;
    render_children(renderer, node, scope);
}

static void render_bulleted(struct renderer *renderer, const char *bullet,
                            const struct html_node *node, struct scope scope)
{
    if (node->weight > 0 && !renderer->flow->one_line)
        indent_by(renderer->flow, flow_bullet(renderer->flow, bullet));
    render_children(renderer, node, scope);
    if (node->weight > 0)
        flow_bullet(renderer->flow, NULL);
}

static void render_item(struct renderer *renderer, const struct html_node *node, struct scope scope)
{
    struct list *list = scope.list;
    g_autofree char *number = NULL;
    if (list && list->node->tag == GUMBO_TAG_OL) {
        unsigned value = html_attribute_number(renderer->tree, node, HTML_VALUE, list->next_number);
        number = html_number_item(html_attribute(renderer->tree, list->node, HTML_TYPE), value);
        list->next_number = value + 1;
    }
    if (node->traits & CSS_NO_BULLET || !(node->traits & CSS_BLOCK))
        render_children(renderer, node, scope);
    else
        render_bulleted(renderer, number ? number : html_bullet(list ? list->depth : 0), node,
                        scope);
}

static void render_word_bullet(struct renderer *renderer, const struct html_node *node)
{
    g_autofree char *text = html_visible_text(renderer->tree, node);
    const char *bullet = html_as_bullet(text);
    if (renderer->flow->line_ends == 0 ||
        flow_bullet(renderer->flow, bullet ? bullet : text) == 0) {
        write_text(renderer, text, DOCUMENT_PLAIN);
        flow_space(renderer->flow, 1);
    }
}

/* Layouts write a list as rows of two cells, the first of which holds only a bullet. */
static bool render_row_as_item(struct renderer *renderer, const struct html_node *row,
                               struct scope scope)
{
    const struct html_node *cells[2];
    size_t count = 0;
    for (const struct html_node *cell = row + 1; cell < html_after(row); cell = html_after(cell)) {
        if (cell->weight > 0 && (count == 2 || cell->tag == HTML_TEXT))
            return false;
        if (cell->weight > 0)
            cells[count++] = cell;
    }
    if (count < 2 || cells[0]->weight > LONGEST_BULLET || renderer->flow->one_line)
        return false;
    g_autofree char *text = html_visible_text(renderer->tree, cells[0]);
    if (html_as_bullet(text))
        render_bulleted(renderer, html_as_bullet(text), cells[1], scope);
    return html_as_bullet(text);
}

static bool has_columns(const struct html_node *row)
{
    for (const struct html_node *cell = row + 1; cell < html_after(row); cell = html_after(cell))
        if (cell->has_lines && cell->weight < row->weight)
            return true;
    return false;
}

/* A row of a layout: short cells, such as those of a menu, stay side by side. */
static void render_row(struct renderer *renderer, const struct html_node *row, struct scope scope)
{
    if (render_row_as_item(renderer, row, scope))
        return;
    struct flow *flow = renderer->flow;
    bool was_one_line = flow->one_line;
    for (const struct html_node *cell = row + 1; cell < html_after(row); cell = html_after(cell))
        flow->one_line |= !row->has_lines && cell->weight > 0 && cell->weight < row->weight;
    /* Stacked, the columns of a row would run into each other and into the next row. */
    enum flow_break edge = has_columns(row) && !renderer->in_grid ? FLOW_GAP : FLOW_NO_BREAK;
    flow_break(flow, edge);
    bool after_lines = false;
    for (const struct html_node *cell = row + 1; cell < html_after(row); cell = html_after(cell)) {
        if (after_lines && cell->has_lines)
            flow_break(flow, edge);
        after_lines = cell->weight > 0 ? cell->has_lines : after_lines;
        render_node(renderer, cell, scope);
        flow_space(flow, flow->one_line ? 2 : 0);
    }
    flow_break(flow, edge);
    flow->one_line = was_one_line;
}

/* Renders the cells into content, and drops those that turn out empty. */
static void fill_cells(const struct renderer *renderer, struct html_table *table,
                       struct document *content, struct scope scope)
{
    guint kept = 0;
    for (guint i = 0; i < table->cells->len; i++) {
        struct flow flow;
        flow_init(&flow, content);
        flow.label = renderer->flow->label;
        struct renderer inner = *renderer;
        inner.flow = &flow;
        inner.in_grid = true;
        struct grid_cell cell = g_array_index(table->cells, struct grid_cell, i);
        cell.first_line = document_line_count(content);
        render_children(&inner, g_array_index(table->nodes, const struct html_node *, i), scope);
        flow_finish(&flow);
        cell.line_count = document_line_count(content) - cell.first_line;
        if (cell.line_count > 0)
            g_array_index(table->cells, struct grid_cell, kept++) = cell;
    }
    g_array_set_size(table->cells, kept);
}

static size_t room_for_table(const struct renderer *renderer)
{
    size_t width = renderer->options->html.width;
    size_t margins = (size_t)renderer->flow->quote * 2 + renderer->flow->indent;
    return width == 0 ? WIDEST_TABLE : MAX(width, margins + NARROWEST_TABLE) - margins;
}

static void render_table(struct renderer *renderer, const struct html_node *node,
                         struct scope scope)
{
    struct html_table table;
    if (renderer->options->words_only || renderer->in_grid || renderer->flow->one_line ||
        document_size(renderer->document) > HTML_SIZE_MAX ||
        !html_table_read(renderer->tree, node, &table)) {
        render_children(renderer, node, scope);
        return;
    }
    flow_break(renderer->flow, FLOW_GAP);
    for (const struct html_node *child = node + 1; child < html_after(node);
         child = html_after(child))
        if (child->tag == GUMBO_TAG_CAPTION)
            render_node(renderer, child, scope);
    flow_flush(renderer->flow);
    struct document *content = document_new_scratch(renderer->flow->document);
    fill_cells(renderer, &table, content, scope);
    const struct grid grid = {content, (const void *)table.cells->data, table.cells->len,
                              table.has_header};
    if (grid.count > 0)
        grid_write(&grid, room_for_table(renderer), renderer->flow);
    flow_break(renderer->flow, FLOW_GAP);
    document_free(content);
    html_table_clear(&table);
}

static void render_between(struct renderer *renderer, const struct html_node *node,
                           struct scope scope, const char *before, const char *after)
{
    if (node->weight > 0)
        write_text(renderer, before, scope.style);
    render_children(renderer, node, scope);
    if (node->weight > 0)
        flow_attach(renderer->flow, after, scope.style);
}

/* Run together with the text before it, a raised number would change that text's value. */
static bool is_raised_number(const struct renderer *renderer, const struct html_node *node)
{
    return node->tag == GUMBO_TAG_SUP && node->size > 1 && node[1].tag == HTML_TEXT &&
           g_ascii_isdigit(*html_text(renderer->tree, node + 1));
}

static void render_content(struct renderer *renderer, const struct html_node *node,
                           struct scope scope)
{
    GumboTag tag = node->tag;
    if (tag == GUMBO_TAG_BR)
        flow_new_line(renderer->flow);
    else if (tag == GUMBO_TAG_A || tag == GUMBO_TAG_AREA)
        render_link(renderer, node, scope);
    else if (tag == GUMBO_TAG_IMG || tag == GUMBO_TAG_INPUT)
        render_label(renderer, node, scope);
    else if (tag == GUMBO_TAG_UL || tag == GUMBO_TAG_OL)
        render_list(renderer, node, scope);
    else if (tag == GUMBO_TAG_LI)
        render_item(renderer, node, scope);
    else if (tag == GUMBO_TAG_TABLE)
        render_table(renderer, node, scope);
    else if (tag == GUMBO_TAG_TR)
        render_row(renderer, node, scope);
    else if (node->traits & CSS_WORD_BULLET)
        render_word_bullet(renderer, node);
    else if (node->traits & CSS_STRUCK)
        render_between(renderer, node, scope, "~~", "~~");
    else if (tag == GUMBO_TAG_Q)
        render_between(renderer, node, scope, "“", "”");
    else if (tag == GUMBO_TAG_RT)
        render_between(renderer, node, scope, "(", ")");
    else if (is_raised_number(renderer, node))
        render_between(renderer, node, scope, "^", "");
    else
        render_children(renderer, node, scope);
}

static bool is_headline(const struct html_node *node)
{
    return html_is_heading(node) ||
           (node->traits & CSS_LARGE && node->weight <= LONGEST_HEADLINE && !node->has_lines);
}

/* The space at one edge of an element. spaced holds the traits that ask for a gap there. */
static void make_edge(struct renderer *renderer, const struct html_node *node, struct scope scope,
                      uint32_t spaced)
{
    bool is_cell = node->tag == GUMBO_TAG_TD || node->tag == GUMBO_TAG_TH;
    if (!(node->traits & CSS_BLOCK) && !is_cell && node->tag != GUMBO_TAG_TABLE) {
        flow_space(renderer->flow, node->traits & CSS_INLINE_BLOCK || node->tag == GUMBO_TAG_LI);
        return;
    }
    bool in_list = scope.list && node->tag != GUMBO_TAG_P;
    bool apart = node->traits & spaced || (is_cell && node->weight >= SHORTEST_PARAGRAPH) ||
                 (node->weight == 0 && node->traits & CSS_TALL && node->tag != GUMBO_TAG_IMG);
    flow_break(renderer->flow, apart && !in_list && !renderer->in_grid ? FLOW_GAP : FLOW_LINE);
}

static void render_element(struct renderer *renderer, const struct html_node *node,
                           struct scope scope)
{
    struct flow *flow = renderer->flow;
    uint8_t quote = flow->quote, indent = flow->indent;
    make_edge(renderer, node, scope, CSS_MARGIN_ABOVE | CSS_PADDING_ABOVE);
    bool ruled =
        node->tag == GUMBO_TAG_HR || (node->traits & CSS_RULE_ABOVE && node->tag == GUMBO_TAG_DIV);
    if (ruled && !renderer->options->words_only && !renderer->in_grid)
        flow_rule(flow);
    if (node->tag == GUMBO_TAG_BLOCKQUOTE)
        flow->quote = (uint8_t)MIN(quote + 1, DEEPEST_QUOTE);
    if (node->tag == GUMBO_TAG_DD || node->traits & CSS_WORD_SUBLIST)
        indent_by(flow, INDENT);
    if (is_headline(node))
        scope.style |= DOCUMENT_HEADING;
    render_content(renderer, node, scope);
    flow->quote = quote;
    flow->indent = indent;
    make_edge(renderer, node, scope, CSS_MARGIN_BELOW | CSS_PADDING_BELOW);
}

static void render_text(struct renderer *renderer, const struct html_node *node, unsigned style)
{
    const char *text = html_text(renderer->tree, node);
    const char *picture = node->traits & CSS_WINGDINGS ? html_wingding(text) : NULL;
    if (picture)
        write_text(renderer, picture, style);
    else if (node->traits & CSS_PREFORMATTED)
        flow_preformatted(renderer->flow, text, node->length, style);
    else
        flow_text(renderer->flow, text, node->length, style);
}

static void render_node(struct renderer *renderer, const struct html_node *node, struct scope scope)
{
    if (node->traits & CSS_HIDDEN)
        return;
    if (node->tag != HTML_TEXT)
        render_element(renderer, node, scope);
    else
        render_text(renderer, node, text_style(node, scope));
}

void html_render_tree(struct html_tree *tree, const struct render_options *options,
                      struct document *document)
{
    const struct html_node *root = html_tree_root(tree);
    struct flow flow;
    flow_init(&flow, document);
    struct renderer renderer = {tree,  options, document, anchors_new(tree, root, document),
                                &flow, false};
    render_children(&renderer, root, (struct scope){0});
    flow_finish(&flow);
    anchors_finish(renderer.anchors);
}
