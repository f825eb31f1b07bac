/* The marks themselves, and what ends them. mirror.h takes them to the server. */
#ifndef DROP_MARKS_H
#define DROP_MARKS_H

#include "drop/state.h"

/* Has the mirror look at this message again, if it is marked and has a number. */
void marks_revisit(struct popview_drop *drop, popview_id id);
/* These take away the mark, if there is one, and tell the caller why. */
void marks_drop(struct popview_drop *drop, popview_id id, const struct error *reason);
void marks_drop_unproved(struct popview_drop *drop, popview_id id);

/* The message has left the maildrop. Unless it is known to be deleted, its mark is dropped. */
void marks_retire(struct popview_drop *drop, popview_id id, bool deleted);
/* The server will not serve the message. The mirror drops its mark. */
void marks_refuse(struct popview_drop *drop, popview_id id, struct slice words);

/* Whether a new login would lose any. Takes time in proportion to the maildrop. */
bool marks_need_this_login(const struct popview_drop *drop);

#endif
