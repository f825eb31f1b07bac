/* What the help says besides the keys: the signs in the rows, and the filter language. */
#ifndef TUI_MAILBOX_LEGEND_H
#define TUI_MAILBOX_LEGEND_H

#include "tui/frame/action.h"
#include "tui/frame/page.h"

void legend_add(struct page *page, enum context context);

#endif
