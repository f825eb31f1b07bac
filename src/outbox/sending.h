/*
 * One attempt to send a stored draft. Before a byte leaves, the item says on disk that the outcome
 * is unknown, so a crash can never make a sent message look unsent. Nothing is ever retried.
 */
#ifndef OUTBOX_SENDING_H
#define OUTBOX_SENDING_H

#include <stdint.h>

#include "config/account.h"
#include "outbox/item.h"

struct sending;

/*
 * draft is the item's text, parsed. All three stay the caller's, and must be left alone until the
 * sending is freed. keep_off_terminal is for a send-command. NULL if the draft cannot be sent.
 */
struct sending *sending_new(const struct account *account, struct outbox_item *item,
                            const struct draft *draft, bool keep_off_terminal, GError **error);
void sending_free(struct sending *sending);

/*
 * Blocks until the attempt is over or needs a password, and may run on any thread. When it is
 * ACCEPTED the copy is in Sent and the item is removed; otherwise the item says what happened.
 */
enum popview_outcome sending_run(struct sending *sending);

/*
 * Why the latest run did not succeed, or for ACCEPTED why there is no copy. NULL if there is
 * nothing to say. The message may have several lines.
 */
const GError *sending_trouble(const struct sending *sending);

bool sending_goes_to(const struct sending *sending, const char *address);

/* After NEEDS_PASSWORD, call one of these. Only the first is followed by another run. */
void sending_set_password(struct sending *sending, const char *password);
void sending_abandon(struct sending *sending, const char *reason);

/* These two are safe while another thread is in sending_run, and the first in a signal handler. */
void sending_cancel(struct sending *sending);
/* *total is 0 while it is not known. */
void sending_progress(const struct sending *sending, uint64_t *done, uint64_t *total);

#endif
