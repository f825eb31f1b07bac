/* The person's own editor. */
#ifndef TUI_COMPOSE_EDITOR_H
#define TUI_COMPOSE_EDITOR_H

#include "config/account.h"
#include "outbox/item.h"

struct frame;

/*
 * Hands the terminal to the editor, which works on the item's own file, so that whatever it saved
 * outlives a hang-up. draft is that file parsed, or NULL if it does not parse. Whether or not this
 * fails, load the item again.
 */
bool editor_run(struct frame *frame, const struct account *account, struct outbox_item *item,
                const struct draft *draft, GError **error);

#endif
