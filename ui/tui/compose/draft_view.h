/* The review of one draft, from which it is edited, given attachments, sent or put aside. */
#ifndef TUI_COMPOSE_DRAFT_VIEW_H
#define TUI_COMPOSE_DRAFT_VIEW_H

#include <stdbool.h>

struct courier;
struct frame;
struct outbox_item;

/* Both take over item, which is open. The second starts in the editor. */
void draft_view_open(struct frame *frame, struct courier *courier, struct outbox_item *item);
void draft_view_write(struct frame *frame, struct courier *courier, struct outbox_item *item);

/* Removes an open item and says so, or why that failed. */
bool draft_view_discard(struct frame *frame, struct outbox_item *item);

#endif
