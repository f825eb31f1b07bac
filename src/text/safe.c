#include "text/safe.h"

#include <stdbool.h>

#define REPLACEMENT "\xef\xbf\xbd"

static bool is_line_end(gunichar c)
{
    return c == '\n' || c == '\r' || c == '\v' || c == '\f' || c == 0x85 || c == 0x2028 ||
           c == 0x2029;
}

/* NUL, the soft hyphen, the byte order mark, and all that steers the direction of text. */
static bool is_dropped(gunichar c)
{
    return c == 0 || c == 0xad || c == 0xfeff || c == 0x61c || c == 0x200e || c == 0x200f ||
           (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x206f) ||
           (c >= 0xfff9 && c <= 0xfffb);
}

static bool is_control(gunichar c)
{
    return c < 0x20 || (c >= 0x7f && c <= 0x9f);
}

/* Appends one character that is not plain ASCII, and returns what follows it. */
static const char *append_other(GString *out, const char *at, const char *end,
                                enum text_shape shape)
{
    gunichar c = (unsigned char)*at;
    if (c >= 0x80)
        c = g_utf8_get_char_validated(at, MIN(end - at, 4));
    if (c > 0x10ffff) {
        g_string_append(out, REPLACEMENT);
        return at + 1;
    }
    const char *next = g_utf8_next_char(at);
    if (c == '\r' && next < end && *next == '\n')
        return next;
    if (is_line_end(c))
        g_string_append_c(out, shape == TEXT_LINES ? '\n' : ' ');
    else if (c == '\t')
        g_string_append_c(out, shape == TEXT_LINES ? '\t' : ' ');
    else if (!is_dropped(c) && is_control(c))
        g_string_append(out, REPLACEMENT);
    else if (!is_dropped(c))
        g_string_append_len(out, at, next - at);
    return next;
}

void text_append_safe(GString *out, const char *bytes, size_t length, enum text_shape shape)
{
    if (length == 0)
        return;
    for (const char *end = bytes + length; bytes < end;) {
        const char *run = bytes;
        while (bytes < end && *bytes >= ' ' && *bytes <= '~')
            bytes++;
        if (bytes > run)
            g_string_append_len(out, run, bytes - run);
        if (bytes < end)
            bytes = append_other(out, bytes, end, shape);
    }
}

static char *make_safe(const char *bytes, size_t length, enum text_shape shape)
{
    GString *out = g_string_sized_new(length);
    text_append_safe(out, bytes, length, shape);
    return g_string_free(out, false);
}

char *text_safe_line(const char *bytes, size_t length)
{
    return make_safe(bytes, length, TEXT_ONE_LINE);
}

char *text_safe_lines(const char *bytes, size_t length)
{
    return make_safe(bytes, length, TEXT_LINES);
}
