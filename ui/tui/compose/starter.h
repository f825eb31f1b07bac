/* Makes a new draft and opens it, after fetching the message that it answers or forwards. */
#ifndef TUI_COMPOSE_STARTER_H
#define TUI_COMPOSE_STARTER_H

#include <stdbool.h>

#include "popview.h"
#include "tui/frame/action.h"

struct bar;
struct courier;
struct frame;
struct inbox;
struct starter;

struct starter *starter_new(struct frame *frame, struct inbox *inbox, struct courier *courier);
void starter_free(struct starter *starter);

/* ACTION_COMPOSE ignores id. A start that still waits for its original is given up. */
void starter_begin(struct starter *starter, enum action action, popview_id id);

/* False if no original is awaited. */
bool starter_cancel(struct starter *starter);

void starter_status(const struct starter *starter, struct bar *bar);

#endif
