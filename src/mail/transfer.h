/* Undoes a Content-Transfer-Encoding as a stream, making the best of damaged data. */
#ifndef MAIL_TRANSFER_H
#define MAIL_TRANSFER_H

#include "mail/source.h"

enum transfer_encoding {
    TRANSFER_IDENTITY,
    TRANSFER_BASE64,
    TRANSFER_QUOTED_PRINTABLE,
    TRANSFER_UUENCODE
};

/* Encoded bytes, and where they lie. */
struct content {
    const struct source *source;
    struct range range;
    enum transfer_encoding encoding;
    bool is_text; /* so plain words amid base64 are kept */
};

/* Unknown names count as no encoding. */
enum transfer_encoding transfer_encoding_named(struct span value);

/* The file name, if line is uuencode's "begin 644 name"; else an empty span. */
struct span transfer_uuencode_name(struct span line);

/* Takes the next decoded bytes, and returns false to stop. */
typedef bool transfer_sink(struct span bytes, void *context);

/* Returns 0, also when sink stopped it, or the errno value of a failed read. */
int transfer_decode(const struct content *content, transfer_sink *sink, void *context);

/* The first limit decoded bytes, for the caller to free. *cut tells if there may be more. */
GString *transfer_read(const struct content *content, size_t limit, bool *cut);

uint64_t transfer_size(const struct content *content);

#endif
