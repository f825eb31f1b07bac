#include "html/tree.h"

#include <string.h>

#include "html/html.h"

enum {
    LARGEST_NUMBER = 1000000
};

struct html_tree {
    GArray *nodes;
    GString *strings;
    uint32_t open[HTML_DEPTH_MAX + 1];
    size_t depth;
    size_t flattened; /* open elements past the limit, which were left empty */
};

enum html_attribute html_attribute_named(const char *name, size_t length)
{
    static const char *const names[HTML_ATTRIBUTE_COUNT] = {
        [HTML_ALIGN] = "align",     [HTML_ALT] = "alt",       [HTML_BORDER] = "border",
        [HTML_CHECKED] = "checked", [HTML_CLASS] = "class",   [HTML_COLSPAN] = "colspan",
        [HTML_HEIGHT] = "height",   [HTML_HIDDEN] = "hidden", [HTML_HREF] = "href",
        [HTML_ID] = "id",           [HTML_MEDIA] = "media",   [HTML_ROLE] = "role",
        [HTML_ROWSPAN] = "rowspan", [HTML_START] = "start",   [HTML_STYLE] = "style",
        [HTML_TYPE] = "type",       [HTML_VALUE] = "value",   [HTML_WIDTH] = "width"};
    enum html_attribute which = 0;
    while (which < HTML_ATTRIBUTE_COUNT &&
           (strlen(names[which]) != length || g_ascii_strncasecmp(name, names[which], length) != 0))
        which++;
    return which;
}

static struct html_node *node_at(const struct html_tree *tree, size_t index)
{
    return &g_array_index(tree->nodes, struct html_node, index);
}

struct html_tree *html_tree_new(void)
{
    struct html_tree *tree = g_new0(struct html_tree, 1);
    tree->nodes = g_array_new(false, false, sizeof(struct html_node));
    tree->strings = g_string_new(NULL);
    html_tree_open(tree, GUMBO_TAG_HTML);
    return tree;
}

void html_tree_free(struct html_tree *tree)
{
    if (!tree)
        return;
    g_array_unref(tree->nodes);
    g_string_free(tree->strings, true);
    g_free(tree);
}

static void add_node(struct html_tree *tree, GumboTag tag, size_t length)
{
    struct html_node node = {
        .tag = tag, .size = 1, .offset = (uint32_t)tree->strings->len, .length = (uint32_t)length};
    g_array_append_val(tree->nodes, node);
}

void html_tree_open(struct html_tree *tree, GumboTag tag)
{
    /* Left empty, these would spill their source into the text. */
    bool holds_source = tag == GUMBO_TAG_STYLE || tag == GUMBO_TAG_SCRIPT;
    if (tree->depth < HTML_DEPTH_MAX + (size_t)holds_source)
        tree->open[tree->depth++] = tree->nodes->len;
    else
        tree->flattened++;
    add_node(tree, tag, 0);
}

void html_tree_add_attribute(struct html_tree *tree, enum html_attribute which, const char *value)
{
    struct html_node *node = node_at(tree, tree->nodes->len - 1);
    if (node->tag == HTML_TEXT)
        return;
    g_string_append_c(tree->strings, (char)which);
    g_string_append_len(tree->strings, value, (gssize)strlen(value) + 1);
    node->length = (uint32_t)tree->strings->len - node->offset;
}

void html_tree_add_text(struct html_tree *tree, const char *text, size_t length)
{
    add_node(tree, HTML_TEXT, length);
    g_string_append_len(tree->strings, text, (gssize)length);
    g_string_append_c(tree->strings, '\0');
}

static void close_innermost(struct html_tree *tree)
{
    uint32_t index = tree->open[--tree->depth];
    node_at(tree, index)->size = tree->nodes->len - index;
}

void html_tree_close(struct html_tree *tree)
{
    if (tree->flattened > 0 && tree->depth <= HTML_DEPTH_MAX)
        tree->flattened--;
    else if (tree->depth > 1)
        close_innermost(tree);
}

GumboTag html_tree_open_tag(const struct html_tree *tree, size_t levels)
{
    if (levels + 1 >= tree->depth)
        return HTML_TEXT;
    return node_at(tree, tree->open[tree->depth - 1 - levels])->tag;
}

struct html_node *html_tree_root(struct html_tree *tree)
{
    while (tree->depth > 0)
        close_innermost(tree);
    return node_at(tree, 0);
}

const char *html_text(const struct html_tree *tree, const struct html_node *node)
{
    return tree->strings->str + node->offset;
}

const char *html_attribute(const struct html_tree *tree, const struct html_node *node,
                           enum html_attribute which)
{
    const char *at = tree->strings->str + node->offset;
    for (const char *end = at + node->length; at < end; at += strlen(at + 1) + 2)
        if (*at == (char)which)
            return at + 1;
    return NULL;
}

bool html_attribute_is(const struct html_tree *tree, const struct html_node *node,
                       enum html_attribute which, const char *value)
{
    const char *found = html_attribute(tree, node, which);
    return found && g_ascii_strcasecmp(found, value) == 0;
}

unsigned html_attribute_number(const struct html_tree *tree, const struct html_node *node,
                               enum html_attribute which, unsigned fallback)
{
    const char *text = html_attribute(tree, node, which);
    if (!text || !g_ascii_isdigit(*text))
        return fallback;
    guint64 number = g_ascii_strtoull(text, NULL, 10);
    return number <= LARGEST_NUMBER ? (unsigned)number : fallback;
}
