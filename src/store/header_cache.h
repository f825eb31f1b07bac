/*
 * The list's rows from earlier runs, for one maildrop. It is disposable: a damaged or outdated file
 * is replaced, and nothing is ever fsynced. Every function accepts a NULL cache.
 *
 * A row is named by its place, a positive number that rises with arrival. The caller keeps each
 * message's place: header_cache_load gives the old ones and header_cache_arrange the new ones.
 */
#ifndef STORE_HEADER_CACHE_H
#define STORE_HEADER_CACHE_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "popview.h"

struct header_cache;

struct header_cache_row {
    int64_t place;
    struct popview_identity identity;
    const void *summary; /* opaque, and not aligned */
    size_t summary_length;
};

/*
 * stamp names the layout of the caller's blobs and whatever else they depend on; rows written under
 * another stamp are dropped. While another process has the cache open, this one only reads it.
 * NULL on failure; error is then a notice to show.
 */
struct header_cache *header_cache_open(const char *account_key, const char *stamp, GError **error);
/* Flushes, but cannot report a failure. */
void header_cache_close(struct header_cache *cache);
/* Removes what earlier runs cached. */
void header_cache_erase(const char *account_key);

/* row is valid during the call only. Check the summary's bounds: it comes from a file. */
typedef void header_cache_row_fn(void *context, const struct header_cache_row *row);

/* Visits the newest limit rows (SIZE_MAX: all), oldest first, and reads no others. */
void header_cache_load(struct header_cache *cache, size_t limit, header_cache_row_fn *visit,
                       void *context);

/*
 * places holds one entry for each message in the maildrop, oldest first: its place, or 0 if it has
 * none yet. Fills in the zeros. If the server has reordered its mail, other entries change too, and
 * their rows move with them. Rows between two places whose gap gets filled are dropped.
 */
void header_cache_arrange(struct header_cache *cache, int64_t *places, size_t count);

/* Adds or replaces a row; a few microseconds. A place of 0 is passed over, here and below. */
void header_cache_put(struct header_cache *cache, const struct header_cache_row *row);
/* Removes a row and its preview. */
void header_cache_remove(struct header_cache *cache, int64_t place);

void header_cache_put_preview(struct header_cache *cache, int64_t place, const void *preview,
                              size_t length);
/* NULL if there is none. The caller unrefs it. */
GBytes *header_cache_preview(struct header_cache *cache, int64_t place);

/*
 * Commits the changes so far; free when there are none. After a failure, such as a full disk, the
 * cache writes no more and later calls succeed, so error can be shown as it is.
 */
bool header_cache_flush(struct header_cache *cache, GError **error);

#endif
