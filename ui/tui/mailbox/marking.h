/* Marking on the person's behalf, with a word on what came of it. */
#ifndef TUI_MAILBOX_MARKING_H
#define TUI_MAILBOX_MARKING_H

#include "tui/mailbox/mailbox.h"

/* False if the mark could not be changed. */
bool marking_set_one(struct mailbox *mailbox, popview_id id, bool marked);

/* ids holds popview_id. by_headers: they were picked by headers, so more may match later. */
bool marking_set_many(struct mailbox *mailbox, const GArray *ids, bool marked, bool by_headers);

void marking_clear(struct mailbox *mailbox);

/* Returns one of the messages that changed, or POPVIEW_NO_ID. */
popview_id marking_undo(struct mailbox *mailbox);

#endif
