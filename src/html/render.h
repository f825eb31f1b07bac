/* Turns a surveyed tree into the lines and links of a document. */
#ifndef HTML_RENDER_H
#define HTML_RENDER_H

#include "html/html.h"
#include "html/tree.h"

struct render_options {
    struct html_options html;
    bool words_only; /* no link numbers, images, rules or columns */
    size_t limit;    /* stop once the document holds that many bytes */
};

void html_render_tree(struct html_tree *tree, const struct render_options *options,
                      struct document *document);

#endif
