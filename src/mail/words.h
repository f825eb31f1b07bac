/* Header text: folding, encoded words (RFC 2047) and raw 8-bit bytes. */
#ifndef MAIL_WORDS_H
#define MAIL_WORDS_H

#include "mail/charset.h"

/*
 * Appends a raw value as valid UTF-8, which is not yet safe to show. What was in encoded words
 * comes out as one well-formed Q word, so that its commas and quotes stay text to a parser of
 * structured values.
 */
void words_normalize(GString *out, struct span value, const struct charset_hints *hints);

/* A raw value as safe one-line UTF-8, for g_free. */
char *words_to_line(struct span value, const struct charset_hints *hints);

/* The same for text that is decoded already. */
char *words_tidy(struct span text);

#endif
