/* Works out how each node looks and how much it shows, before anything is laid out. */
#ifndef HTML_SURVEY_H
#define HTML_SURVEY_H

#include "html/tree.h"

/* Fills in the rest of every node. What cannot be seen, for whatever reason, gets CSS_HIDDEN. */
void html_survey(struct html_tree *tree);

bool html_is_heading(const struct html_node *node);

/* What to show for an image or a form's button; NULL if there is nothing worth showing. */
const char *html_label(const struct html_tree *tree, const struct html_node *node);

/* The visible characters of node, without any space. The caller frees the result. */
char *html_visible_text(const struct html_tree *tree, const struct html_node *node);

#endif
