/* A draft's headers as they are sent. */
#ifndef DRAFT_ENCODE_HEADERS_H
#define DRAFT_ENCODE_HEADERS_H

#include "draft/draft.h"

/*
 * Encoded and folded, with LF line ends and no empty line after them. Bcc and empty headers are
 * left out; Date, Message-ID and MIME-Version are added where missing. draft must have passed
 * envelope_new. The caller frees the result.
 */
char *encode_headers(const struct draft *draft, const char *message_id);

/* The Bcc header alone, for the sender's own copy; "" if there is none. The caller frees it. */
char *encode_headers_bcc(const struct draft *draft);

#endif
