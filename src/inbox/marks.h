/* Marks for deletion, their undo, and read flags. */
#ifndef INBOX_MARKS_H
#define INBOX_MARKS_H

#include "inbox/inbox.h"

/*
 * Marks or unmarks as one step of undo, and returns how many changed. Refused and departed
 * messages are passed over, and nothing changes during a commit.
 */
size_t marks_set(struct inbox *inbox, const popview_id *ids, size_t count, bool marked);

/* Unmarks everything, as one step. */
size_t marks_clear(struct inbox *inbox);

/* Takes back the last step and returns how many changed; *first, unless NULL, is one of them. */
size_t marks_undo(struct inbox *inbox, popview_id *first);

/* Exactly what a commit would delete, newest first, as popview_id. The caller unrefs it. */
GArray *marks_list(const struct inbox *inbox);

void marks_set_seen(struct inbox *inbox, popview_id id, bool seen);

#endif
