/*
 * What must outlive a run, for one maildrop: marks, read flags, what was fetched, and a few facts.
 *
 * Every function accepts a NULL state, which holds nothing and keeps nothing, so a caller that
 * could not open one carries on unchanged. Messages are matched by identity_matches, and one whose
 * identity is not usable yet is passed over: set it again when the identity changes.
 */
#ifndef STORE_STATE_H
#define STORE_STATE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "popview.h"

struct state;

enum state_role {
    STATE_READER, /* owns the marks; a second reader of the maildrop is refused */
    STATE_GUEST   /* a subcommand: sees the marks, and its changes to them are ignored */
};

/* NULL if the file is in use, damaged, newer or not writable; error is then a notice to show. */
struct state *state_open(const char *account_key, enum state_role role, GError **error);
/* Flushes, but cannot report a failure. */
void state_close(struct state *state);

/*
 * Changes wait in memory until this call writes them in one transaction, after which they survive
 * kill -9. Call it once for each turn of the loop: it is free when nothing waits, and a reader
 * waits 50 ms at most for a lock (the changes then stay for the next call). It fails only once for
 * a run of failures, so error can be shown as it is.
 */
bool state_flush(struct state *state, GError **error);

/* The values are stored. */
enum state_mark {
    STATE_UNMARKED,
    STATE_MARKED,
    STATE_IN_DOUBT, /* marked in a commit whose outcome is not known */
    STATE_AMBIGUOUS /* marked, but another message has the very same identity */
};

void state_set_mark(struct state *state, const struct popview_identity *identity,
                    enum state_mark mark);
void state_set_read(struct state *state, const struct popview_identity *identity, bool read);
/* destination is a canonical path. The message is not fetched there again. */
void state_set_fetched(struct state *state, const struct popview_identity *identity,
                       const char *destination);
/* For a message that has left the maildrop: drops its mark, read flag and fetch records. */
void state_forget(struct state *state, const struct popview_identity *identity);

/* These see what has been flushed. Each is one indexed look-up, about 2 microseconds. */
enum state_mark state_mark(struct state *state, const struct popview_identity *identity);
bool state_is_read(struct state *state, const struct popview_identity *identity);
bool state_is_fetched(struct state *state, const struct popview_identity *identity,
                      const char *destination);

/* identity is valid during the call only. It may call the setters above. */
typedef void state_mark_fn(void *context, const struct popview_identity *identity,
                           enum state_mark mark);
typedef void state_read_fn(void *context, const struct popview_identity *identity);
void state_each_mark(struct state *state, state_mark_fn *visit, void *context);
void state_each_read(struct state *state, state_read_fn *visit, void *context);

/*
 * Drops the read flags and fetch records, but not the marks, of each message that present denies.
 * For mail that left while no run was looking; call it only with a whole listing in hand.
 */
typedef bool state_present_fn(void *context, const struct popview_identity *identity);
void state_prune(struct state *state, state_present_fn *present, void *context);

enum state_fact {
    STATE_FACT_PIPELINING_BROKEN /* when that was last seen, in UTC seconds; or 0 */
};

/* 0 if it was never set. */
int64_t state_fact(struct state *state, enum state_fact fact);
void state_set_fact(struct state *state, enum state_fact fact, int64_t value);

#endif
