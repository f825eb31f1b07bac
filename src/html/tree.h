/* Parsed HTML: nodes in one array, in reading order, no deeper than HTML_DEPTH_MAX + 1. */
#ifndef HTML_TREE_H
#define HTML_TREE_H

#include <glib.h>
#include <gumbo.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "html/css.h"

#define HTML_TEXT GUMBO_TAG_LAST

/* The attributes that matter to text. */
enum html_attribute {
    HTML_ALIGN,
    HTML_ALT,
    HTML_BORDER,
    HTML_CHECKED,
    HTML_CLASS,
    HTML_COLSPAN,
    HTML_HEIGHT,
    HTML_HIDDEN,
    HTML_HREF,
    HTML_ID,
    HTML_MEDIA,
    HTML_ROLE,
    HTML_ROWSPAN,
    HTML_START,
    HTML_STYLE,
    HTML_TYPE,
    HTML_VALUE,
    HTML_WIDTH,
    HTML_ATTRIBUTE_COUNT
};

struct html_node {
    GumboTag tag;    /* or HTML_TEXT */
    uint32_t size;   /* nodes, with its descendants */
    uint32_t offset; /* in the tree's strings: the text, or the attributes */
    uint32_t length;

    /* From html_survey. */
    uint32_t traits;   /* a mask of css_trait */
    uint32_t weight;   /* visible characters, with those of its descendants */
    bool has_lines;    /* its text takes more than one line at any width */
    bool has_sections; /* it is or holds a table, list, heading or quotation with text */
};

struct html_tree;

/* The node past its descendants. Its first child, if it has one, follows it directly. */
static inline const struct html_node *html_after(const struct html_node *node)
{
    return node + node->size;
}

/* HTML_ATTRIBUTE_COUNT for any other name. Allocates nothing. */
enum html_attribute html_attribute_named(const char *name, size_t length);

/* ---- Building. Calls in any order give a sound tree. ---- */

struct html_tree *html_tree_new(void);
void html_tree_free(struct html_tree *tree);

void html_tree_open(struct html_tree *tree, GumboTag tag);
/* For the element just opened. */
void html_tree_add_attribute(struct html_tree *tree, enum html_attribute which, const char *value);
void html_tree_add_text(struct html_tree *tree, const char *text, size_t length);
void html_tree_close(struct html_tree *tree);

/* The open element that many levels above the innermost, or HTML_TEXT if there is none. */
GumboTag html_tree_open_tag(const struct html_tree *tree, size_t levels);

/* ---- Reading ---- */

/* Closes all that is open. Add nothing afterwards. */
struct html_node *html_tree_root(struct html_tree *tree);

/* Of a text node: node->length bytes, and a NUL. */
const char *html_text(const struct html_tree *tree, const struct html_node *node);

/* NULL if absent. */
const char *html_attribute(const struct html_tree *tree, const struct html_node *node,
                           enum html_attribute which);
bool html_attribute_is(const struct html_tree *tree, const struct html_node *node,
                       enum html_attribute which, const char *value);
/* Between 0 and a million, or else fallback. */
unsigned html_attribute_number(const struct html_tree *tree, const struct html_node *node,
                               enum html_attribute which, unsigned fallback);

#endif
