/* What the bars say about a mailbox. */
#ifndef TUI_MAILBOX_SUMMARY_H
#define TUI_MAILBOX_SUMMARY_H

#include "tui/mailbox/mailbox.h"

/* Whose mailbox it is. */
void summary_add_account(struct mailbox *mailbox, struct bar *bar);

/* How many messages there are, and their size. */
void summary_add_counts(struct mailbox *mailbox, struct bar *bar);

/* What is marked and how much that frees, if anything is. */
void summary_add_marks(struct mailbox *mailbox, struct bar *bar);

/* How many headers have yet to come. */
size_t summary_unlisted(struct mailbox *mailbox);

/* The size of messages, given as popview_id, as far as it is known. */
uint64_t summary_size_of(struct mailbox *mailbox, const GArray *ids);

/* "user@host", or the user name alone if that is an address. The caller frees it. */
char *summary_address(const struct account *account);

#endif
