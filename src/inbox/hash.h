/* A quick hash for look-ups that a collision cannot make unsafe. */
#ifndef INBOX_HASH_H
#define INBOX_HASH_H

#include "popview.h"

static inline uint64_t hash_add(uint64_t hash, uint64_t value)
{
    return (hash ^ value) * UINT64_C(1099511628211);
}

/* FNV-1a; 0 for no bytes. */
static inline uint64_t hash_bytes(const char *bytes, size_t length)
{
    uint64_t hash = UINT64_C(14695981039346656037);
    for (size_t i = 0; i < length; i++)
        hash = hash_add(hash, (unsigned char)bytes[i]);
    return length > 0 ? hash : 0;
}

/* Of the UID or, without one, of the digest. */
static inline uint64_t hash_identity(const struct popview_identity *identity)
{
    return identity->uid_length > 0 ? hash_bytes(identity->uid, identity->uid_length)
                                    : identity->digest;
}

/* For sorting hashes, or structures that start with one. */
static inline int hash_compare(const void *a, const void *b)
{
    uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

#endif
