/* Arranges messages into threads, by their Message-ID and references. */
#ifndef INBOX_THREADS_H
#define INBOX_THREADS_H

#include <glib.h>

struct inbox;

/*
 * Appends ids to listing.shown and listing.threads, less the folded ones. A thread stands where
 * its first member does in ids, and replies follow their parent in order of arrival.
 */
void threads_arrange(struct inbox *inbox, const GArray *ids);

#endif
