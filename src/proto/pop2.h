/*
 * POP2 (RFC 937), made to look like POP3: each request has one reply, though it may take several
 * exchanges. No I/O.
 */
#ifndef PROTO_POP2_H
#define PROTO_POP2_H

#include "proto/pop_reply.h"

enum pop2_request {
    POP2_GREETING,
    POP2_COUNT,  /* HELO or FOLD; the reply's text starts with the count */
    POP2_SIZE,   /* READ; the text starts with the size, and size 0 is a refusal */
    POP2_PEEK,   /* READ, RETR, NACK; the reply has data */
    POP2_KEEP,   /* READ, RETR, ACKS; the reply has data */
    POP2_DELETE, /* READ, RETR, ACKD; the data is skipped */
    POP2_BYE     /* QUIT */
};

/* {0} is ready. */
struct pop2_reader {
    struct line_reader lines;
    uint64_t remaining; /* of the message that is coming */
    bool acknowledged;  /* the next line answers ACKS, ACKD or NACK */
};

/* As pop3_read. The caller sends the request's first line, and each follow_up. */
struct reply pop2_read(struct pop2_reader *reader, struct slice *input, enum pop2_request request);
void pop2_reader_free(struct pop2_reader *reader);

/* Appends a space and the quoted argument. False when memory is short. */
bool pop2_append_argument(struct buffer *line, const char *argument);

#endif
