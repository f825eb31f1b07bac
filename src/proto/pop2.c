#include "proto/pop2.h"

static struct reply read_data(struct pop2_reader *reader, struct slice *input,
                              enum pop2_request request)
{
    size_t length = input->length < reader->remaining ? input->length : (size_t)reader->remaining;
    struct reply reply = {.part = request == POP2_DELETE ? REPLY_NOTHING : REPLY_DATA,
                          .text = {input->data, length}};

    slice_skip(input, length);
    reader->remaining -= length;
    if (reader->remaining == 0) {
        reader->acknowledged = true;
        reply.follow_up = request == POP2_DELETE ? "ACKD" : request == POP2_KEEP ? "ACKS" : "NACK";
    }
    return reply;
}

/* Checks for the sign and a number, and leaves the text at the number. */
static bool take_figure(struct slice *text, const char *sign, uint64_t *figure)
{
    if (!slice_take(text, sign))
        return false;
    struct slice rest = *text;
    return slice_take_number(&rest, figure);
}

static enum reply_part judge_size(struct pop2_reader *reader, struct reply *reply,
                                  enum pop2_request request)
{
    uint64_t size;

    if (!take_figure(&reply->text, "=", &size))
        return REPLY_GARBAGE;
    if (reader->acknowledged) {
        reader->acknowledged = false;
        return request == POP2_DELETE ? REPLY_ACCEPTED : REPLY_END;
    }
    if (size == 0)
        return REPLY_REFUSED;
    if (request == POP2_SIZE)
        return REPLY_ACCEPTED;
    if (size > UINT32_MAX)
        return REPLY_TOO_LONG;
    reader->remaining = size;
    reply->follow_up = "RETR";
    return request == POP2_DELETE ? REPLY_NOTHING : REPLY_ACCEPTED;
}

static enum reply_part judge_line(struct pop2_reader *reader, struct reply *reply,
                                  enum pop2_request request)
{
    uint64_t count;

    if (!reader->acknowledged && slice_take(&reply->text, "-")) {
        slice_trim(&reply->text);
        return REPLY_REFUSED;
    }
    switch (request) {
    case POP2_GREETING:
        return slice_take(&reply->text, "+ POP2") ? REPLY_ACCEPTED : REPLY_GARBAGE;
    case POP2_COUNT:
        return take_figure(&reply->text, "#", &count) ? REPLY_ACCEPTED : REPLY_GARBAGE;
    case POP2_BYE:
        return slice_take(&reply->text, "+") ? REPLY_ACCEPTED : REPLY_GARBAGE;
    default:
        return judge_size(reader, reply, request);
    }
}

struct reply pop2_read(struct pop2_reader *reader, struct slice *input, enum pop2_request request)
{
    struct reply reply = {0};

    if (reader->remaining > 0)
        return read_data(reader, input, request);
    reply.part = line_read(&reader->lines, input, &reply.text);
    if (reply.part == REPLY_LINE) {
        reply.status = reply.text;
        reply.part = judge_line(reader, &reply, request);
    }
    return reply;
}

void pop2_reader_free(struct pop2_reader *reader)
{
    buffer_free(&reader->lines.partial);
}

bool pop2_append_argument(struct buffer *line, const char *argument)
{
    if (!buffer_append_text(line, " "))
        return false;
    for (const char *c = argument; *c; c++) {
        bool quoted = *c == ' ' || *c == '\\';
        if ((quoted && !buffer_append_text(line, "\\")) || !buffer_append(line, c, 1))
            return false;
    }
    return true;
}
