/* How the stores tell messages apart. */
#ifndef STORE_IDENTITY_H
#define STORE_IDENTITY_H

#include <stdbool.h>

#include "popview.h"

/* Whether it is worth storing: it has a UID or, failing that, both size and digest. */
bool identity_is_usable(const struct popview_identity *identity);

/* Some servers add headers of their own between logins. The digest skips them, the size does not.
 */
#define IDENTITY_GREATEST_DRIFT 512

/*
 * The UIDs are equal, and so are the sizes and the digests where both sides know them. With a UID
 * and both digests, the sizes may have drifted.
 */
bool identity_matches(const struct popview_identity *a, const struct popview_identity *b);

/* Hex digits, safe in a file name. Returned by value. */
struct identity_key {
    char text[33];
};

/*
 * Follows from the account's store key and all of identity, so it changes when the digest becomes
 * known. twin counts, from 0, the earlier messages in the maildrop with the very same identity.
 */
struct identity_key identity_key(const char *account_key, const struct popview_identity *identity,
                                 unsigned twin);

#endif
