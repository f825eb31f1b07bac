/* A document as plain text. A width of 0 wraps nothing. */
#ifndef TEXT_PRINT_H
#define TEXT_PRINT_H

#include <stdio.h>

#include "text/document.h"

/* The lines alone, each ending in "\n". The caller frees the result with g_free. */
char *document_to_text(const struct document *document, size_t width);

/* The lines in the locale's encoding, then the links whose target they do not show. */
void document_print(const struct document *document, size_t width, FILE *stream);

#endif
