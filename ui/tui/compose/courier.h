/* Sends drafts beside the event loop, and tells the person how it went. */
#ifndef TUI_COMPOSE_COURIER_H
#define TUI_COMPOSE_COURIER_H

#include "config/account.h"
#include "outbox/item.h"

struct bar;
struct courier;
struct frame;
struct inbox;

struct courier *courier_new(struct frame *frame, struct inbox *inbox);

/* Cancels what is under way and waits until its outcome is stored. */
void courier_free(struct courier *courier);

const struct account *courier_account(const struct courier *courier);

/* Takes over item and draft if it succeeds. */
bool courier_send(struct courier *courier, struct outbox_item *item, struct draft *draft,
                  GError **error);

/* Cancels the latest message. False if none is under way. */
bool courier_cancel(struct courier *courier);

size_t courier_count(const struct courier *courier);

/* Ends the reminder that courier_status shows after a failure. */
void courier_acknowledge(struct courier *courier);

void courier_status(const struct courier *courier, struct bar *bar);

#endif
