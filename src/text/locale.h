/* Between UTF-8 in memory and the encoding of the locale. Free each result with g_free. */
#ifndef TEXT_LOCALE_H
#define TEXT_LOCALE_H

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

/* A character as the locale shows it: itself, something like it, or "?". */
struct text_glyph {
    char bytes[15];
    unsigned char width;
};

bool text_locale_is_utf8(void);

/* For a character outside ASCII, in a locale other than UTF-8. */
struct text_glyph text_local_glyph(gunichar character);

/* A joiner, a presentation selector, a keycap or a skin tone. */
bool text_joins_emoji(gunichar character);

char *text_to_locale(const char *text);

/*
 * For curses: also drops what joins emoji, on whose width terminals disagree, so that the result
 * takes exactly text_width columns on all of them.
 */
char *text_to_screen(const char *text, size_t length);

/* From argv or a typed line. Valid UTF-8 is taken as it is, and bad bytes become U+FFFD. */
char *text_from_locale(const char *text);

/* Like fputs and fprintf. They convert, but do not make safe. */
void text_put(FILE *stream, const char *text);
void text_printf(FILE *stream, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
