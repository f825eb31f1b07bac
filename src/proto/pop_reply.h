/* What the POP3 and POP2 readers make of a server's bytes, and the parsing that they share. */
#ifndef PROTO_POP_REPLY_H
#define PROTO_POP_REPLY_H

#include "base/buffer.h"

#include <stdint.h>

/* The longest status or listing line. Lines of a message have no limit. */
enum {
    POP_LINE_LIMIT = 64 * 1024
};

enum reply_part {
    REPLY_NOTHING,   /* more input is needed */
    REPLY_ACCEPTED,  /* text follows the status; lines or data come next, if any were expected */
    REPLY_REFUSED,   /* text follows the status */
    REPLY_CHALLENGE, /* text is a SASL challenge */
    REPLY_LINE,      /* text is one line of a listing */
    REPLY_DATA,      /* text is the next bytes of a message */
    REPLY_END,       /* of the lines or the data */
    REPLY_GARBAGE,   /* text is a line that is no reply */
    REPLY_TOO_LONG,
    REPLY_NO_MEMORY
};

/* Bytes that belong to someone else and need not end in a NUL. */
struct slice {
    const char *data;
    size_t length;
};

/* The slices last until the next read. */
struct reply {
    enum reply_part part;
    struct slice text;
    struct slice status;   /* the whole status line, if one was read */
    const char *follow_up; /* POP2: a line to send now, or NULL */
};

/* Gathers a line that may come in pieces. {0} is ready; free partial afterwards. */
struct line_reader {
    struct buffer partial;
    bool whole;   /* partial holds the line that was returned last */
    bool bare_lf; /* that line ended without a CR */
};

/* Takes bytes from input. REPLY_LINE, with no line end in line, NOTHING, TOO_LONG or NO_MEMORY. */
enum reply_part line_read(struct line_reader *reader, struct slice *input, struct slice *line);
bool line_is_pending(const struct line_reader *reader);

void slice_skip(struct slice *slice, size_t count);
/* Drops blanks from both ends. */
void slice_trim(struct slice *slice);
/* Takes prefix, in any letter case, if the slice starts with it. */
bool slice_take(struct slice *slice, const char *prefix);
/* Takes blanks and then digits. A value that overflows becomes UINT64_MAX. */
bool slice_take_number(struct slice *slice, uint64_t *number);

#endif
