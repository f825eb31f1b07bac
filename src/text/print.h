/* A document as plain text. A width of 0 wraps nothing. */
#ifndef TEXT_PRINT_H
#define TEXT_PRINT_H

#include <stdio.h>

#include "text/document.h"

/* The lines alone, each ending in "\n". The caller frees the result with g_free. */
char *document_to_text(const struct document *document, size_t width);

/* An empty line and the links whose target the text does not show, or "". Free it with g_free. */
char *document_list_links(const struct document *document);

/* The lines and then those links, in the locale's encoding. */
void document_print(const struct document *document, size_t width, FILE *stream);

#endif
