/* What the state of a stored draft means, in the words that every front end uses. */
#ifndef OUTBOX_WORDING_H
#define OUTBOX_WORDING_H

#include "outbox/item.h"
#include "popview.h"

/* A word or two, for a column. */
const char *outbox_state_label(enum outbox_state state);

/* Whole sentences: what the state means, then reason unless it is "". The caller frees them. */
char *outbox_state_explain(enum outbox_state state, const char *reason);

/* The state that an attempt with this outcome leads to. */
enum outbox_state outbox_state_after(enum popview_outcome outcome);

#endif
