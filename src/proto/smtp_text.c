#include "proto/smtp_text.h"

static char *end_line(struct smtp_text *text, char *out)
{
    if (!text->in_line)
        text->in_body = true;
    text->in_line = false;
    text->size += 2;
    *out++ = '\r';
    *out++ = '\n';
    return out;
}

static char *add_to_line(struct smtp_text *text, char byte, char *out)
{
    if (byte == '.' && !text->in_line)
        *out++ = '.';
    if ((unsigned char)byte >= 0x80) {
        text->eight_bit = true;
        text->eight_bit_header |= !text->in_body;
    }
    text->in_line = true;
    text->size++;
    *out++ = byte;
    return out;
}

bool smtp_text_add(struct smtp_text *text, const char *data, size_t length, struct buffer *wire)
{
    char *room = buffer_reserve(wire, 2 * length), *out = room;

    if (!room)
        return false;
    for (size_t i = 0; i < length; i++) {
        if (data[i] != '\r' && data[i] != '\n')
            out = add_to_line(text, data[i], out);
        else if (data[i] == '\r' || !text->after_cr)
            out = end_line(text, out);
        text->after_cr = data[i] == '\r';
    }
    buffer_commit(wire, (size_t)(out - room));
    return true;
}

bool smtp_text_end(struct smtp_text *text, struct buffer *wire)
{
    return (!text->in_line || smtp_text_add(text, "\n", 1, wire)) &&
           buffer_append_text(wire, ".\r\n");
}
