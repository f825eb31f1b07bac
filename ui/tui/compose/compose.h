/* Writing and sending mail from the reader, for one account. */
#ifndef TUI_COMPOSE_COMPOSE_H
#define TUI_COMPOSE_COMPOSE_H

#include <stdbool.h>

#include "popview.h"
#include "tui/frame/action.h"

struct bar;
struct compose;
struct frame;
struct inbox;

/* Says so if drafts are waiting. */
struct compose *compose_new(struct frame *frame, struct inbox *inbox);

/* After the views, before the inbox. Stops what is being sent; its draft stays. NULL is allowed. */
void compose_free(struct compose *compose);

/* Does ACTION_COMPOSE or ACTION_DRAFTS, or to message id REPLY, REPLY_ALL or FORWARD. */
void compose_act(struct compose *compose, enum action action, popview_id id);

/* Stops waiting for an original, or else stops sending. False if neither is going on. */
bool compose_cancel(struct compose *compose);

bool compose_is_sending(const struct compose *compose);

/* Adds what is going on, if anything, to a bar. */
void compose_status(struct compose *compose, struct bar *bar);

#endif
