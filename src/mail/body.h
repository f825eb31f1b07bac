/* The text of a part. */
#ifndef MAIL_BODY_H
#define MAIL_BODY_H

#include "mail/tree.h"

struct body {
    GString *text; /* valid UTF-8 with "\n" line ends and no NULs; not yet safe to show */
    struct charset charset;
    bool cut;       /* by the limit */
    bool is_html;   /* whatever the part's type says */
    bool is_binary; /* the same */
};

/*
 * Decodes at most limit bytes. All but HTML comes as plain text, with flowed paragraphs joined.
 * Free the result with body_clear.
 */
struct body body_of_part(const struct part *part, const struct charset_hints *hints, size_t limit);
void body_clear(struct body *body);

bool body_is_html_document(struct span text);

#endif
