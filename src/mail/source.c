#include "mail/source.h"

#include <errno.h>
#include <unistd.h>

#include "support/file.h"

enum {
    BUFFER_SIZE = 64 * 1024,
    SAMPLE_SIZE = 2048
};

struct source {
    GString *bytes; /* or NULL for a file */
    int fd;
    uint64_t size;
    bool cr_lines;
};

bool source_has_cr_lines(struct span start)
{
    struct span rest = span_head(start, SAMPLE_SIZE);
    struct span line = {0};
    if (!span_next_line(&rest, &line))
        return false;
    /* One stray CR inside a header is not a line end. */
    struct span after_cr = span_from(line, span_find(line, '\r') + 1);
    return span_find(after_cr, '\r') < after_cr.length;
}

/* Returns 0 or an errno value. */
static int read_exactly(const struct source *source, uint64_t offset, char *into, size_t length)
{
    if (source->bytes) {
        memcpy(into, source->bytes->str + offset, length);
        return 0;
    }
    for (size_t done = 0; done < length;) {
        ssize_t count = pread(source->fd, into + done, length - done, (off_t)(offset + done));
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            return EIO;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

static struct source *source_new(GString *bytes, int fd, uint64_t size)
{
    struct source *source = g_new(struct source, 1);
    *source = (struct source){.bytes = bytes, .fd = fd, .size = size};
    char sample[SAMPLE_SIZE];
    size_t length = (size_t)MIN(size, sizeof sample);
    source->cr_lines = read_exactly(source, 0, sample, length) == 0 &&
                       source_has_cr_lines((struct span){sample, length});
    return source;
}

struct source *source_from_file(int fd, uint64_t size)
{
    return source_new(NULL, fd, size);
}

struct source *source_from_string(GString *bytes)
{
    return source_new(bytes, -1, bytes->len);
}

void source_free(struct source *source)
{
    if (source->bytes)
        g_string_free(source->bytes, TRUE);
    file_close(&source->fd);
    g_free(source);
}

struct range source_all(const struct source *source)
{
    return (struct range){0, source->size};
}

void line_reader_init(struct line_reader *reader, const struct source *source, struct range range)
{
    size_t capacity = (size_t)MIN(range.end - range.start, (uint64_t)BUFFER_SIZE);
    *reader = (struct line_reader){
        .position = range.start,
        .source = source,
        .end = range.end,
        .buffer = g_malloc(capacity + 1),
        .capacity = capacity,
    };
}

void line_reader_clear(struct line_reader *reader)
{
    g_clear_pointer(&reader->buffer, g_free);
}

void line_reader_seek(struct line_reader *reader, uint64_t position)
{
    reader->position = position;
    reader->inside_line = false;
}

static struct span unread(const struct line_reader *reader)
{
    if (reader->position < reader->buffered.start || reader->position > reader->buffered.end)
        return (struct span){reader->buffer, 0};
    return (struct span){reader->buffer + (reader->position - reader->buffered.start),
                         (size_t)(reader->buffered.end - reader->position)};
}

static bool refill(struct line_reader *reader)
{
    size_t length = (size_t)MIN(reader->end - reader->position, reader->capacity);
    reader->error = read_exactly(reader->source, reader->position, reader->buffer, length);
    if (reader->error)
        return false;
    reader->buffered = (struct range){reader->position, reader->position + length};
    reader->buffer[length] = '\0';
    for (size_t i = 0; reader->source->cr_lines && i < length; i++)
        if (reader->buffer[i] == '\r' && reader->buffer[i + 1] != '\n')
            reader->buffer[i] = '\n';
    return true;
}

bool line_reader_next(struct line_reader *reader, struct line *line)
{
    if (reader->position >= reader->end || reader->error)
        return false;
    struct span rest = unread(reader);
    size_t newline = span_find(rest, '\n');
    if (newline == rest.length && reader->position + rest.length < reader->end) {
        if (!refill(reader))
            return false;
        rest = unread(reader);
        newline = span_find(rest, '\n');
    }
    bool ends = newline < rest.length;
    size_t length = ends ? newline + 1 : rest.length;
    size_t text = newline;
    while (ends && text && rest.data[text - 1] == '\r')
        text--;
    *line = (struct line){
        .text = {rest.data, text},
        .ending = {rest.data + text, length - text},
        .offset = reader->position,
        .starts = !reader->inside_line,
        .last = reader->position + length == reader->end,
    };
    reader->position += length;
    reader->inside_line = !ends;
    return true;
}
