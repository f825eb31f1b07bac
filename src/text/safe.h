/*
 * The one place that makes untrusted bytes harmless: the result is valid UTF-8 without controls,
 * C1 or bidi overrides. Bad bytes and controls become U+FFFD; invisible controls are dropped.
 */
#ifndef TEXT_SAFE_H
#define TEXT_SAFE_H

#include <glib.h>
#include <stddef.h>

enum text_shape {
    TEXT_ONE_LINE, /* tabs and line ends become spaces */
    TEXT_LINES     /* tabs stay, and every kind of line end becomes "\n" */
};

void text_append_safe(GString *out, const char *bytes, size_t length, enum text_shape shape);

/* The caller frees both results with g_free. */
char *text_safe_line(const char *bytes, size_t length);
char *text_safe_lines(const char *bytes, size_t length);

#endif
