/* Numbered replies, as SMTP and MTP both send them. */
#ifndef PROTO_SMTP_REPLY_H
#define PROTO_SMTP_REPLY_H

#include "base/buffer.h"
#include "base/error.h"

enum {
    SMTP_REPLY_LIMIT = 64 * 1024
};

/* {0} is ready for the first one. Free text with buffer_free. */
struct smtp_reply {
    unsigned code;
    struct buffer text; /* the lines without their codes, each ending in LF */
    bool complete;
};

/*
 * Consumes and traces whole lines of input until the reply is complete; the next call starts a new
 * one. False if input is no reply.
 */
bool smtp_reply_read(struct smtp_reply *reply, struct buffer *input,
                     const struct popview_server *server, struct error *error);
/* The first digit: 1 preliminary, 2 done, 3 go on, 4 not now, 5 no. */
unsigned smtp_reply_class(const struct smtp_reply *reply);
/* Puts the reply, on one line, into the error as the server's words. */
void smtp_reply_quote(const struct smtp_reply *reply, struct error *error);

#endif
