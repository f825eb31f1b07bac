/* The list of messages, at the bottom of the stack. */
#ifndef TUI_MAILBOX_LIST_VIEW_H
#define TUI_MAILBOX_LIST_VIEW_H

#include "tui/mailbox/mailbox.h"

void list_view_open(struct mailbox *mailbox);

#endif
