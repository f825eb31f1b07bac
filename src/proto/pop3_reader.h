/* Cuts a POP3 server's bytes into replies, however they were split on the way. No I/O. */
#ifndef PROTO_POP3_READER_H
#define PROTO_POP3_READER_H

#include "proto/pop_reply.h"

/* What follows +OK. */
enum pop3_shape {
    POP3_STATUS_ONLY,
    POP3_LINES,
    POP3_MESSAGE
};

enum pop3_position {
    POP3_AT_STATUS,
    POP3_IN_LINES,
    POP3_AT_LINE_START,
    POP3_IN_LINE,
    POP3_AFTER_DOT,
    POP3_AFTER_DOT_CR
};

/* {0} is ready. */
struct pop3_reader {
    struct line_reader lines;
    enum pop3_position position;
    bool lf_ends_lines; /* the status line ended in a bare LF, so the terminator may too */
    bool after_cr;
    bool may_end; /* a lone dot on this line would be the terminator */
};

/*
 * Takes bytes from input, which must not be empty, up to the next part of a reply of that shape.
 * After GARBAGE, TOO_LONG or NO_MEMORY the stream is lost.
 */
struct reply pop3_read(struct pop3_reader *reader, struct slice *input, enum pop3_shape shape);
void pop3_reader_free(struct pop3_reader *reader);

#endif
