/* What an open message is made of. Only src/mail looks inside. */
#ifndef MAIL_TREE_H
#define MAIL_TREE_H

#include "mail/charset.h"
#include "mail/parts.h"
#include "mail/transfer.h"

enum part_kind {
    PART_OTHER,
    PART_PLAIN, /* any text that has no renderer of its own */
    PART_HTML,
    PART_ENRICHED,
    PART_CALENDAR,
    PART_FIELDS, /* a report, in the form of headers */
    PART_SIGNATURE,
    PART_ENCRYPTED,
    PART_MULTIPART,
    PART_MESSAGE,    /* its one child is the enclosed message's body */
    PART_SIGNED_DATA /* S/MIME; its one child is what was signed */
};

struct part {
    struct mail_part info;
    enum part_kind kind;
    struct range headers; /* in content.source */
    struct content content;
    struct range preamble; /* of a multipart */
    struct charset charset;
    size_t end;         /* the index after its last descendant */
    bool is_attachment; /* by its Content-Disposition */
    bool is_inline;     /* the same */
    bool is_untyped;    /* it has no Content-Type */
    bool is_root;       /* the one that its multipart/related names as the start */
    bool is_unparsed;   /* a multipart without parts, which counts as text */
    bool claims_signed; /* by its smime-type */
    bool flowed;
    bool delsp;
};

/* The limits that were passed. */
struct excess {
    bool depth;
    bool parts;
    bool header;
    bool enclosed;
};

struct mail_message {
    GPtrArray *sources; /* the message, then enclosed parts that had to be decoded */
    GPtrArray *parts;
    GStringChunk *strings;
    GString *headers;
    struct charset_hints hints; /* for header text */
    size_t parts_max;
    struct excess excess;
    int read_error; /* an errno value */
};

static inline struct part *tree_part(const struct mail_message *message, size_t index)
{
    return message->parts->pdata[index];
}

/* Finds the parts of source, which it takes over. Their sizes are left at 0. */
struct mail_message *tree_new(struct source *source, const char *fallback_charset,
                              size_t parts_max);

/* A part's raw header block, for the caller to free. */
GString *tree_headers(const struct part *part);

/* Whether the part at index has this type, such as "multipart/related". */
bool tree_type_is(const struct mail_message *message, size_t index, const char *type);

#endif
