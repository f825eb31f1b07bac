/* The person's side of the connection: passwords, failures, and its state in words. */
#ifndef TUI_MAILBOX_CONNECTION_H
#define TUI_MAILBOX_CONNECTION_H

#include "tui/mailbox/mailbox.h"

struct connection *connection_new(struct mailbox *mailbox);
void connection_free(struct connection *connection);

/* Gets the password before any key is read, so that typing it early cannot mark mail. */
void connection_start(struct connection *connection);

/* After each inbox_process. */
void connection_update(struct connection *connection);

/* Checks for new mail; while offline, tries again. */
void connection_check_mail(struct connection *connection);

/* Asks for a password if the login is stuck for want of one. */
void connection_insist(struct connection *connection);

/* Adds listing progress, state and encryption. */
void connection_status(struct connection *connection, struct bar *bar);

/* The state in a few words. The caller frees it. */
char *connection_state_text(const struct popview_status *status);

/* Why there is no connection and what to do about it, or NULL. It stays the connection's. */
const char *connection_trouble(const struct connection *connection);

#endif
