/* Runs the screen for one account. */
#ifndef TUI_MAILBOX_SESSION_H
#define TUI_MAILBOX_SESSION_H

#include "tui/mailbox/mailbox.h"

/*
 * Takes inbox, which has been opened but not started, and returns when the person leaves or turns
 * to another account, or a signal comes. The caller frees the result's message.
 */
struct farewell session_run(struct frame *frame, const struct config *config, struct inbox *inbox);

#endif
