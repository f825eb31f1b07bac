/* The bytes of a message, in memory or in a file, read a line at a time in bounded memory. */
#ifndef MAIL_SOURCE_H
#define MAIL_SOURCE_H

#include <stdint.h>

#include "mail/span.h"

struct source;

struct range {
    uint64_t start;
    uint64_t end;
};

/* Takes over fd. */
struct source *source_from_file(int fd, uint64_t size);
/* Takes over bytes. */
struct source *source_from_string(GString *bytes);
void source_free(struct source *source);
struct range source_all(const struct source *source);

/* Whether a message that starts with these bytes ends its lines with a bare CR. */
bool source_has_cr_lines(struct span start);

/* A line, or a piece of one that is longer than the reader's buffer. */
struct line {
    struct span text;
    struct span ending; /* follows text; empty for a piece, and for a last line that has none */
    uint64_t offset;
    bool starts; /* it is no later piece */
    bool last;   /* nothing follows it */
};

/* Each thread needs a reader of its own. Callers use only position and error. */
struct line_reader {
    uint64_t position; /* of the next line */
    int error;         /* an errno value, once reading has failed */
    const struct source *source;
    uint64_t end;
    bool inside_line;
    char *buffer;
    size_t capacity;
    struct range buffered;
};

void line_reader_init(struct line_reader *reader, const struct source *source, struct range range);
void line_reader_clear(struct line_reader *reader);

/* False at the end, or on an error. The line's bytes are valid until the next call. */
bool line_reader_next(struct line_reader *reader, struct line *line);

/* The next line will start at position. */
void line_reader_seek(struct line_reader *reader, uint64_t position);

#endif
