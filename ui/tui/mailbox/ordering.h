/* The order of the list. */
#ifndef TUI_MAILBOX_ORDERING_H
#define TUI_MAILBOX_ORDERING_H

#include "tui/mailbox/mailbox.h"

/* Sets the order that the account's settings give. */
void ordering_start(struct mailbox *mailbox);

/* Does SORT, REVERSE and THREADS. False for any other action. */
bool ordering_act(struct mailbox *mailbox, enum action action);

/* Names the order, unless it is the usual one. */
void ordering_status(struct mailbox *mailbox, struct bar *bar);

#endif
