/* Prints what a probe found. */
#ifndef SETUP_REPORT_H
#define SETUP_REPORT_H

#include "setup/probe.h"

/* Says where the next probe goes. */
void report_attempt(const struct account *account, enum account_side side);
void report_certificate(const struct popview_connection *connection);
/* Everything that is known, as far as the probe got. */
void report_probe(const struct probe *probe);
/* "12 messages, 3.4 MB". The caller frees it. */
char *report_mailbox_size(const struct popview_status *status);

#endif
