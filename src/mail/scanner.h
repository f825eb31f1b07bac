/*
 * Walks a message's lines from delimiter to delimiter.
 *
 * GMime's parser is not used: it cannot be stopped at a limit (100,000 empty parts cost it 139 MB),
 * and it drops the text of a part that has no empty line after its headers.
 */
#ifndef MAIL_SCANNER_H
#define MAIL_SCANNER_H

#include "mail/bounds.h"
#include "mail/source.h"

struct scanner {
    struct line_reader reader;
    struct span boundaries[MAIL_DEPTH_MAX]; /* of the open multiparts, the outermost first */
    size_t depth;
};

/* Where some content ended. */
struct stop {
    uint64_t end; /* without the line end that belongs to a delimiter */
    size_t depth; /* at which the delimiter's boundary was opened, from 1; 0 at the source's end */
    bool closes;
};

/* Reads on past the next delimiter of any open multipart. Of equal boundaries, the inner wins. */
struct stop scanner_skip_content(struct scanner *scanner);

/*
 * Reads a header block, for the caller to free, and stops where the body starts. Of one that
 * passes the limit the rest is skipped, and *too_long is set.
 */
GString *scanner_read_headers(struct scanner *scanner, bool is_message, struct range *range,
                              bool *too_long);

/* The boundary that range seems to use, for the caller to free; or NULL. */
GString *scanner_guess_boundary(const struct source *source, struct range range);

#endif
