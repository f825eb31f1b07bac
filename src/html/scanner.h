/* A simple HTML parser that takes linear time on any input, which may be cut off anywhere. */
#ifndef HTML_SCANNER_H
#define HTML_SCANNER_H

#include "html/tree.h"

struct html_tree *html_scan(const char *html, size_t length);

#endif
