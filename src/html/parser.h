/* The full HTML5 parser, gumbo, kept within the limits in html.h. */
#ifndef HTML_PARSER_H
#define HTML_PARSER_H

#include <stdatomic.h>

#include "html/tree.h"

/* NULL if it passed a limit or was cancelled. cancel may be NULL. */
struct html_tree *html_parse(const char *html, size_t length, const atomic_bool *cancel);

#endif
