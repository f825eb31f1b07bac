/* Conversion from one named charset to UTF-8 that never gives up: iconv, and what it lacks. */
#ifndef MAIL_CONVERT_H
#define MAIL_CONVERT_H

#include "mail/span.h"

#define CONVERT_REPLACEMENT "\xef\xbf\xbd"

bool convert_knows(const char *charset);
bool convert_is_double_byte(const char *charset);

/*
 * Appends bytes as valid UTF-8, with U+FFFD for each sequence that has no meaning, and returns
 * how many those were. With cut, an unfinished last character is dropped instead.
 */
size_t convert_to_utf8(GString *out, struct span bytes, const char *charset, bool cut);

#endif
