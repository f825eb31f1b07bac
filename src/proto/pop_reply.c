#include "proto/pop_reply.h"

#include <string.h>

enum reply_part line_read(struct line_reader *reader, struct slice *input, struct slice *line)
{
    if (reader->whole)
        buffer_clear(&reader->partial);
    reader->whole = false;

    const char *end = memchr(input->data, '\n', input->length);
    *line = (struct slice){input->data, end ? (size_t)(end - input->data) : input->length};
    if (buffer_length(&reader->partial) + line->length > POP_LINE_LIMIT)
        return REPLY_TOO_LONG;
    slice_skip(input, line->length + (end ? 1 : 0));

    if (!end || buffer_length(&reader->partial) > 0) {
        if (!buffer_append(&reader->partial, line->data, line->length))
            return REPLY_NO_MEMORY;
        if (!end)
            return REPLY_NOTHING;
        *line = (struct slice){buffer_data(&reader->partial), buffer_length(&reader->partial)};
        reader->whole = true;
    }
    reader->bare_lf = line->length == 0 || line->data[line->length - 1] != '\r';
    if (!reader->bare_lf)
        line->length--;
    return REPLY_LINE;
}

bool line_is_pending(const struct line_reader *reader)
{
    return !reader->whole && buffer_length(&reader->partial) > 0;
}

void slice_skip(struct slice *slice, size_t count)
{
    slice->data += count;
    slice->length -= count;
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\r';
}

void slice_trim(struct slice *slice)
{
    while (slice->length > 0 && is_blank(slice->data[0]))
        slice_skip(slice, 1);
    while (slice->length > 0 && is_blank(slice->data[slice->length - 1]))
        slice->length--;
}

/* Not tolower, which follows the locale: a Turkish one has no lower-case "UIDL". */
static int ascii_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool slice_take(struct slice *slice, const char *prefix)
{
    size_t length = 0;

    for (; prefix[length]; length++)
        if (length == slice->length ||
            ascii_lower(slice->data[length]) != ascii_lower(prefix[length]))
            return false;
    slice_skip(slice, length);
    return true;
}

bool slice_take_number(struct slice *slice, uint64_t *number)
{
    size_t digits = 0;

    slice_trim(slice);
    *number = 0;
    for (; digits < slice->length; digits++) {
        char c = slice->data[digits];
        if (c < '0' || c > '9')
            break;
        *number = *number >= UINT64_MAX / 10 ? UINT64_MAX : *number * 10 + (uint64_t)(c - '0');
    }
    slice_skip(slice, digits);
    return digits > 0;
}
