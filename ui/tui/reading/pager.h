/* The view of one open message. */
#ifndef TUI_READING_PAGER_H
#define TUI_READING_PAGER_H

#include "popview.h"

struct frame;
struct inbox;

/* Shows what is known of the message at once, and fetches the rest. */
void pager_open(struct frame *frame, struct inbox *inbox, popview_id id);

#endif
