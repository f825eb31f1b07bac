/* The list of stored drafts. */
#ifndef TUI_COMPOSE_DRAFTS_VIEW_H
#define TUI_COMPOSE_DRAFTS_VIEW_H

struct courier;
struct frame;

/* Only says so if there are none. */
void drafts_view_open(struct frame *frame, struct courier *courier);

#endif
