#include "html/blank.h"

#include <glib.h>

enum html_character html_classify(const char *text, size_t length, size_t *size)
{
    *size = 1;
    if ((unsigned char)*text < 0x80)
        return g_ascii_isspace(*text) ? HTML_SPACE : HTML_VISIBLE;
    gunichar c = g_utf8_get_char_validated(text, (gssize)MIN(length, 4));
    if (c > 0x10ffff)
        return HTML_VISIBLE;
    *size = (size_t)(g_utf8_next_char(text) - text);
    /* The blank Braille pattern and the Hangul fillers pass for letters, and so pad many a
     * preheader. */
    if (c == 0xa0 || (c >= 0x2000 && c <= 0x200a) || c == 0x202f || c == 0x2800 || c == 0x3000 ||
        c == 0x3164 || c == 0xffa0)
        return HTML_HARD_SPACE;
    if (c == 0xad || c == 0x34f || c == 0x61c || c == 0x180e || (c >= 0x200b && c <= 0x200f) ||
        (c >= 0x202a && c <= 0x202e) || (c >= 0x2060 && c <= 0x206f) || c == 0xfeff)
        return HTML_JOINER;
    return HTML_VISIBLE;
}

size_t html_count_visible(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t at = 0, size; at < length; at += size)
        count += html_classify(text + at, length - at, &size) == HTML_VISIBLE;
    return count;
}
