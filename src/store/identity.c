#include "store/identity.h"

#include <glib.h>
#include <string.h>

bool identity_is_usable(const struct popview_identity *identity)
{
    return identity->uid_length > 0 ||
           (identity->size != POPVIEW_SIZE_UNKNOWN && identity->digest != 0);
}

static bool sizes_match(const struct popview_identity *a, const struct popview_identity *b)
{
    if (a->size == POPVIEW_SIZE_UNKNOWN || b->size == POPVIEW_SIZE_UNKNOWN)
        return true;
    bool may_drift = a->uid_length > 0 && a->digest != 0 && b->digest != 0;
    return MAX(a->size, b->size) - MIN(a->size, b->size) <=
           (may_drift ? IDENTITY_GREATEST_DRIFT : 0);
}

bool identity_matches(const struct popview_identity *a, const struct popview_identity *b)
{
    return a->uid_length == b->uid_length &&
           (a->uid_length == 0 || memcmp(a->uid, b->uid, a->uid_length) == 0) &&
           sizes_match(a, b) && (a->digest == b->digest || a->digest == 0 || b->digest == 0);
}

struct identity_key identity_key(const char *account_key, const struct popview_identity *identity,
                                 unsigned twin)
{
    const uint64_t numbers[] = {GUINT64_TO_BE(identity->size), GUINT64_TO_BE(identity->digest),
                                GUINT64_TO_BE((uint64_t)twin)};
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_checksum_update(sum, (const guchar *)account_key, (gssize)strlen(account_key) + 1);
    g_checksum_update(sum, (const guchar *)numbers, sizeof numbers);
    if (identity->uid_length > 0)
        g_checksum_update(sum, (const guchar *)identity->uid, (gssize)identity->uid_length);
    struct identity_key key;
    g_strlcpy(key.text, g_checksum_get_string(sum), sizeof key.text);
    return key;
}
