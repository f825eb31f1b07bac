/* Splits a header block into fields, with the tolerance that RFC 7103 describes. */
#ifndef MAIL_HEADER_H
#define MAIL_HEADER_H

#include "mail/span.h"

struct header {
    struct span name;
    struct span value; /* trimmed, but neither unfolded nor decoded */
};

/* Where the headers lie in a text, and where its body starts. */
struct header_layout {
    struct span block; /* empty if the text has no headers */
    size_t body;
    bool closed; /* the body was reached */
};

/* A whole message may have a BOM, an mbox From line or empty lines ahead of its headers. */
struct header_layout header_layout(struct span text, bool is_message);

/* Takes the first field off a block that header_layout found. */
bool header_next(struct span *block, struct header *header);

/* The value of the first field with that name; its data is NULL if there is none. */
struct span header_find(struct span block, const char *name);

/* Whether line starts a field that mail is likely to have, as "Note: ..." in a body is not. */
bool header_is_likely(struct span line);

/* Takes the first message identifier, without its brackets, off a value. */
bool header_next_id(struct span *value, struct span *id);

#endif
