/* The links of one page. */
#ifndef HTML_ANCHORS_H
#define HTML_ANCHORS_H

#include "html/flow.h"
#include "html/tree.h"

struct anchors;

/* The links are listed in document. */
struct anchors *anchors_new(const struct html_tree *tree, const struct html_node *root,
                            struct document *document);

/* Lists the links that showed no text, such as those on images, and frees anchors. */
void anchors_finish(struct anchors *anchors);

/* Where an element leads, or NULL if not out of the message. The caller frees the result. */
char *anchors_target(const struct anchors *anchors, const struct html_node *node);

/* Lists a link whose text has just been written to flow, and adds its number there. */
void anchors_add(struct anchors *anchors, const char *target, const char *text, struct flow *flow);

#endif
