/*
 * Opened messages as files, for one maildrop, so that they stay readable offline. Past its size the
 * least recently used go. Every function accepts a NULL cache, and any thread may call it. Only a
 * message whose digest is known is kept or found, since a UID alone may name two.
 */
#ifndef STORE_MESSAGE_CACHE_H
#define STORE_MESSAGE_CACHE_H

#include <stdbool.h>
#include <stdint.h>

#include "popview.h"

struct message_cache;

/* Makes no files yet. With a capacity of 0, removes what was kept and returns NULL. */
struct message_cache *message_cache_new(const char *account_key, uint64_t capacity);
void message_cache_free(struct message_cache *cache);

/* A private file with no name to download into, also without a cache. -1 and errno on failure. */
int message_cache_open_temporary(const struct message_cache *cache);

/*
 * Keeps the whole message in fd, which stays the caller's and must not change afterwards. A file
 * from message_cache_open_temporary is linked, any other copied. It fsyncs, so call it on a worker.
 * False if the message was not kept, which is no cause for a notice.
 */
bool message_cache_adopt(const struct message_cache *cache, const struct popview_identity *identity,
                         int fd);

/* A read-only descriptor for the caller to close, or -1. Counts as a use. */
int message_cache_open(const struct message_cache *cache, const struct popview_identity *identity);

void message_cache_remove(const struct message_cache *cache,
                          const struct popview_identity *identity);

#endif
