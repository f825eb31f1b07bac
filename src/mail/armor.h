/* OpenPGP that was pasted into plain text (RFC 4880 sections 6 and 7). */
#ifndef MAIL_ARMOR_H
#define MAIL_ARMOR_H

#include "mail/span.h"

enum armor_kind {
    ARMOR_NONE,
    ARMOR_SIGNED,
    ARMOR_ENCRYPTED
};

struct armor_section {
    enum armor_kind kind;
    struct span text; /* whole lines: without the armor if signed, and all of it if encrypted */
};

/* Takes the next section off *rest. The lines of a signed one still need armor_unescape. */
bool armor_next(struct span *rest, struct armor_section *section);

struct span armor_unescape(struct span line);

#endif
