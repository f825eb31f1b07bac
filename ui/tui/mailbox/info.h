/* The information screen: the connection, its certificate, and what the server says of itself. */
#ifndef TUI_MAILBOX_INFO_H
#define TUI_MAILBOX_INFO_H

#include "tui/mailbox/mailbox.h"

void info_open(struct mailbox *mailbox);

#endif
