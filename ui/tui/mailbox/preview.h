/* The pane that shows the start of the message under the cursor. */
#ifndef TUI_MAILBOX_PREVIEW_H
#define TUI_MAILBOX_PREVIEW_H

#include "inbox/inbox.h"
#include "tui/frame/draw.h"

/* Takes room from the list's area: beside it, under it, or in a small window none. */
struct area preview_take_area(struct area *list);

void preview_draw(struct area area, struct inbox *inbox, popview_id id);

#endif
