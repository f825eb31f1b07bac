#include "mail/span.h"

size_t span_find(struct span span, char byte)
{
    const char *found = span.length ? memchr(span.data, byte, span.length) : NULL;
    return found ? (size_t)(found - span.data) : span.length;
}

size_t span_find_text(struct span span, const char *text)
{
    for (size_t i = 0; i < span.length; i++)
        if (span_starts(span_from(span, i), text))
            return i;
    return span.length;
}

static unsigned char lower(char byte)
{
    return (unsigned char)(byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte);
}

bool span_starts(struct span span, const char *prefix)
{
    for (size_t i = 0; prefix[i]; i++)
        if (i == span.length || lower(span.data[i]) != lower(prefix[i]))
            return false;
    return true;
}

bool span_is(struct span span, const char *text)
{
    return span_starts(span, text) && span.length == strlen(text);
}

bool span_contains(struct span span, const char *text)
{
    return span_find_text(span, text) < span.length;
}

bool span_is_ascii(struct span span)
{
    for (size_t i = 0; i < span.length; i++)
        if (span.data[i] & 0x80)
            return false;
    return true;
}

struct span span_trim_end(struct span span)
{
    while (span.length && g_ascii_isspace(span.data[span.length - 1]))
        span.length--;
    return span;
}

struct span span_trim(struct span span)
{
    while (g_ascii_isspace(span_at(span, 0)))
        span = span_from(span, 1);
    return span_trim_end(span);
}

bool span_next_line(struct span *rest, struct span *line)
{
    if (!rest->length)
        return false;
    *line = span_head(*rest, span_find(*rest, '\n'));
    *rest = span_from(*rest, line->length + 1);
    /* Line ends that were converted twice have more than one CR. */
    while (line->length && line->data[line->length - 1] == '\r')
        line->length--;
    return true;
}

void span_append(GString *out, struct span span)
{
    if (span.length)
        g_string_append_len(out, span.data, (gssize)span.length);
}
