#include "text/width.h"

#include <stdint.h>
#include <string.h>
#include <wchar.h>

#include "text/locale.h"

/* What the terminal treats as one: a character and the marks after it. */
struct cluster {
    gunichar first;
    size_t length;
    size_t width;
};

static size_t character_width(gunichar c, bool utf8)
{
    if (c < 0x80)
        return 1;
    if (text_joins_emoji(c))
        return 0;
    if (!utf8)
        return text_local_glyph(c).width;
    int width = wcwidth((wchar_t)c);
    return width < 0 ? 1 : (size_t)width;
}

static bool is_flag_half(gunichar c)
{
    return c >= 0x1f1e6 && c <= 0x1f1ff;
}

static struct cluster cluster_at(const char *text, size_t length, bool utf8)
{
    struct cluster cluster = {0, 0, 0};
    for (size_t count = 0; cluster.length < length; count++) {
        const char *at = text + cluster.length;
        gunichar c = (unsigned char)*at;
        if (c < 0x80 && count > 0)
            break;
        if (c >= 0x80)
            c = g_utf8_get_char_validated(at, (gssize)MIN(length - cluster.length, 4));
        bool valid = c <= 0x10ffff;
        size_t width = character_width(valid ? c : 0xfffd, utf8);
        if (count == 0)
            cluster.first = valid ? c : 0xfffd;
        else if (width > 0 && !(count == 1 && is_flag_half(cluster.first) && is_flag_half(c)))
            break;
        cluster.length += valid ? (size_t)(g_utf8_next_char(at) - at) : 1;
        cluster.width += width;
    }
    return cluster;
}

size_t text_fit(const char *text, size_t length, size_t columns, size_t *used)
{
    bool utf8 = text_locale_is_utf8();
    size_t offset = 0, width = 0;
    while (offset < length) {
        bool plain = offset + 1 < length && !((text[offset] | text[offset + 1]) & 0x80);
        struct cluster cluster =
            plain ? (struct cluster){0, 1, 1} : cluster_at(text + offset, length - offset, utf8);
        if (cluster.width > columns - width)
            break;
        offset += cluster.length;
        width += cluster.width;
    }
    if (used)
        *used = width;
    return offset;
}

size_t text_width(const char *text, size_t length)
{
    size_t width;
    text_fit(text, length, SIZE_MAX, &width);
    return width;
}

/* Korean is wide too, but has spaces between its words. */
static bool breaks_anywhere(gunichar c)
{
    return c >= 0x2e80 && !(c >= 0xac00 && c <= 0xd7af) && g_unichar_iswide(c);
}

static bool may_break_between(gunichar before, gunichar after)
{
    if (before == ' ' || before == 0x200b)
        return true;
    if (!breaks_anywhere(before) && !breaks_anywhere(after))
        return false;
    GUnicodeBreakType next = g_unichar_break_type(after);
    return g_unichar_break_type(before) != G_UNICODE_BREAK_OPEN_PUNCTUATION &&
           next != G_UNICODE_BREAK_CLOSE_PUNCTUATION && next != G_UNICODE_BREAK_CLOSE_PARANTHESIS &&
           next != G_UNICODE_BREAK_EXCLAMATION && next != G_UNICODE_BREAK_NON_STARTER &&
           next != G_UNICODE_BREAK_INFIX_SEPARATOR;
}

/* The last place, up to limit, where a row may end; 0 if there is none after the indentation. */
static size_t last_break(const char *text, size_t length, size_t limit)
{
    size_t indentation = 0;
    while (indentation < limit && text[indentation] == ' ')
        indentation++;
    for (size_t at = limit; at > indentation;) {
        const char *previous = g_utf8_find_prev_char(text, text + at);
        if (!previous)
            return 0;
        gunichar after = g_utf8_get_char_validated(text + at, (gssize)MIN(length - at, 4));
        gunichar before = g_utf8_get_char_validated(previous, text + at - previous);
        if (before <= 0x10ffff && after <= 0x10ffff && may_break_between(before, after) &&
            character_width(after, text_locale_is_utf8()) > 0)
            return at;
        at = (size_t)(previous - text);
    }
    return 0;
}

size_t text_wrap(const char *text, size_t length, size_t columns)
{
    size_t end = text_fit(text, length, columns, NULL);
    if (end == length)
        return end;
    if (text[end] == ' ') {
        while (end < length && text[end] == ' ')
            end++;
        return end;
    }
    if (end == 0)
        return cluster_at(text, length, text_locale_is_utf8()).length;
    size_t preferred = last_break(text, length, end);
    return preferred > 0 ? preferred : end;
}

void text_append_field(GString *out, const char *text, size_t columns)
{
    const char *ellipsis = text_locale_is_utf8() ? "\xe2\x80\xa6" : "~";
    size_t length = strlen(text), used;
    bool cut = text_fit(text, length, columns, &used) < length;
    if (columns == 0)
        return;
    g_string_append_len(out, text, (gssize)text_fit(text, length, columns - cut, &used));
    if (cut)
        g_string_append(out, ellipsis);
    for (used += cut; used < columns; used++)
        g_string_append_c(out, ' ');
}
