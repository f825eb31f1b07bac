/* Turns a message, in pieces, into what goes on the wire: CRLF line ends and doubled dots. */
#ifndef PROTO_SMTP_TEXT_H
#define PROTO_SMTP_TEXT_H

#include "base/buffer.h"

#include <stdint.h>

/* {0} is the start of a message. */
struct smtp_text {
    uint64_t size; /* as SIZE counts it: with CRLF, without the added dots */
    bool eight_bit;
    bool eight_bit_header;
    bool in_line, in_body, after_cr;
};

/*
 * These append to wire, and return false when memory is short. A lone CR or LF becomes CRLF, so no
 * server can find the end of the text anywhere but where smtp_text_end puts it.
 */
bool smtp_text_add(struct smtp_text *text, const char *data, size_t length, struct buffer *wire);
bool smtp_text_end(struct smtp_text *text, struct buffer *wire);

#endif
