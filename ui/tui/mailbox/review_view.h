/* Exactly what a commit would delete, whatever the list's filter hides. */
#ifndef TUI_MAILBOX_REVIEW_VIEW_H
#define TUI_MAILBOX_REVIEW_VIEW_H

#include "tui/mailbox/mailbox.h"

void review_view_open(struct mailbox *mailbox);

#endif
