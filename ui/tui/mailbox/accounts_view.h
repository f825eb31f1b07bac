/* The accounts of ~/.popviewrc, to switch between. */
#ifndef TUI_MAILBOX_ACCOUNTS_VIEW_H
#define TUI_MAILBOX_ACCOUNTS_VIEW_H

#include "tui/mailbox/mailbox.h"

void accounts_view_open(struct mailbox *mailbox);

#endif
