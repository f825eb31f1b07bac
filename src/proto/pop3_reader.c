#include "proto/pop3_reader.h"

#include <string.h>

static struct reply read_status(struct pop3_reader *reader, struct slice *input,
                                enum pop3_shape shape)
{
    struct reply reply = {0};

    reply.part = line_read(&reader->lines, input, &reply.text);
    if (reply.part != REPLY_LINE)
        return reply;
    reply.status = reply.text;
    if (slice_take(&reply.text, "+OK"))
        reply.part = REPLY_ACCEPTED;
    else if (slice_take(&reply.text, "-ERR"))
        reply.part = REPLY_REFUSED;
    else if (slice_take(&reply.text, "+ ") ||
             (reply.text.length == 1 && slice_take(&reply.text, "+")))
        reply.part = REPLY_CHALLENGE;
    else
        reply.part = REPLY_GARBAGE;
    slice_trim(&reply.text);

    if (reply.part == REPLY_ACCEPTED && shape != POP3_STATUS_ONLY) {
        reader->position = shape == POP3_LINES ? POP3_IN_LINES : POP3_AT_LINE_START;
        reader->lf_ends_lines = reader->lines.bare_lf;
        reader->after_cr = false;
        reader->may_end = true;
    }
    return reply;
}

static struct reply end_reply(struct pop3_reader *reader)
{
    reader->position = POP3_AT_STATUS;
    return (struct reply){.part = REPLY_END};
}

static struct reply read_listing(struct pop3_reader *reader, struct slice *input)
{
    struct reply reply = {0};

    reply.part = line_read(&reader->lines, input, &reply.text);
    if (reply.part == REPLY_LINE && slice_take(&reply.text, ".") && reply.text.length == 0)
        return end_reply(reader);
    return reply;
}

/* Takes as many lines as it can in one piece: all up to the next that starts with a dot. */
static struct reply read_run(struct pop3_reader *reader, struct slice *input)
{
    const char *start = input->data;
    const char *end = start + input->length;
    const char *next = start;

    do {
        const char *lf = memchr(next, '\n', (size_t)(end - next));
        reader->position = lf ? POP3_AT_LINE_START : POP3_IN_LINE;
        if (lf)
            reader->may_end =
                reader->lf_ends_lines || (lf > start ? lf[-1] == '\r' : reader->after_cr);
        next = lf ? lf + 1 : end;
    } while (next < end && *next != '.');

    reader->after_cr = next[-1] == '\r';
    slice_skip(input, (size_t)(next - start));
    return (struct reply){.part = REPLY_DATA, .text = {start, (size_t)(next - start)}};
}

/* Hands out what was held back in case it was the terminator. */
static struct reply release(struct pop3_reader *reader, const char *held)
{
    reader->position = POP3_IN_LINE;
    reader->after_cr = held[1] == '\r';
    return (struct reply){.part = REPLY_DATA, .text = {held, strlen(held)}};
}

/* Only a doubled dot loses one, so a server that does not stuff them costs no text. */
static struct reply read_after_dot(struct pop3_reader *reader, struct slice *input)
{
    if (slice_take(input, "\r")) {
        reader->position = POP3_AFTER_DOT_CR;
        return (struct reply){0};
    }
    if (reader->lf_ends_lines && slice_take(input, "\n"))
        return end_reply(reader);
    slice_take(input, ".");
    return release(reader, ".");
}

struct reply pop3_read(struct pop3_reader *reader, struct slice *input, enum pop3_shape shape)
{
    switch (reader->position) {
    case POP3_AT_STATUS:
        return read_status(reader, input, shape);
    case POP3_IN_LINES:
        return read_listing(reader, input);
    case POP3_AT_LINE_START:
        if (!slice_take(input, "."))
            break;
        reader->position = POP3_AFTER_DOT;
        return (struct reply){0};
    case POP3_AFTER_DOT:
        return read_after_dot(reader, input);
    case POP3_AFTER_DOT_CR:
        if (reader->may_end && slice_take(input, "\n"))
            return end_reply(reader);
        return release(reader, ".\r");
    case POP3_IN_LINE:
        break;
    }
    return read_run(reader, input);
}

void pop3_reader_free(struct pop3_reader *reader)
{
    buffer_free(&reader->lines.partial);
}
