/* A digest of a message's headers. Callers store it, so the method must never change. */
#ifndef DROP_DIGEST_H
#define DROP_DIGEST_H

#include "proto/pop_reply.h"

struct header_digest {
    uint64_t value;     /* never 0 */
    size_t length;      /* of the headers, with the blank line if there is one */
    size_t bookkeeping; /* bytes in fields that servers rewrite, which value leaves out */
    bool complete;      /* the blank line was found */
};

struct header_digest digest_headers(struct slice message);
uint64_t digest_bytes(uint64_t seed, struct slice bytes);

#endif
