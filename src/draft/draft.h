/*
 * A message that is being written, and its text form: headers, an empty line, then the text. Each
 * "Attach: FILE" line among the headers names a file to send along.
 */
#ifndef DRAFT_DRAFT_H
#define DRAFT_DRAFT_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

#define DRAFT_SIZE_MAX (128 * 1024 * 1024)
#define DRAFT_ATTACH_HEADER "Attach"

struct draft_header {
    char *name;
    char *value; /* one line of UTF-8 without control characters; may be "" */
};

struct draft {
    GArray *headers;        /* of struct draft_header; add through draft_add_header */
    GPtrArray *attachments; /* absolute paths in the file system's encoding, owned */
    GString *body;          /* UTF-8 with LF line ends, or any bytes if formed */
    bool formed;            /* it came with Content-* headers, so the body is MIME already */
};

struct draft *draft_new(void);
void draft_free(struct draft *draft);
typedef struct draft Draft; /* for g_autoptr */
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Draft, draft_free)

/* Control characters in value become spaces, so it can never start another header. */
void draft_add_header(struct draft *draft, const char *name, const char *value);

/* The first header of that name, in any letter case, that is not empty. NULL if there is none. */
const char *draft_header(const struct draft *draft, const char *name);

/* Adds path, which may be relative or start with ~. Fails if no Attach line could hold it. */
bool draft_attach(struct draft *draft, const char *path, GError **error);

/* The text form, which draft_parse reads back unchanged. */
GString *draft_to_text(const struct draft *draft);

/*
 * Reads the text form as an editor or a script left it: with a byte-order mark, CRLF, UTF-16 or
 * an older charset. NULL, with the line at fault in error, if the headers are malformed.
 */
struct draft *draft_parse(const char *bytes, size_t length, GError **error);

#endif
