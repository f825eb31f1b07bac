/* A header block as lines of a document. */
#ifndef MAIL_HEADING_H
#define MAIL_HEADING_H

#include "mail/charset.h"
#include "text/document.h"

/* Who, when and what, with the date in the local zone. */
void heading_add_brief(struct document *document, struct span block,
                       const struct charset_hints *hints);

/* Every field in its order, decoded. */
void heading_add_all(struct document *document, struct span block,
                     const struct charset_hints *hints);

#endif
