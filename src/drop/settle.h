/* Draws the conclusions of a login, once every number has its message. */
#ifndef DROP_SETTLE_H
#define DROP_SETTLE_H

#include "drop/state.h"

/* Retires the messages that have no number, and says what became of a commit in doubt. */
void settle_leftovers(struct popview_drop *drop);
/* Does that and becomes synchronized, if no number is unidentified or doubtful. */
void settle_if_complete(struct popview_drop *drop);

#endif
