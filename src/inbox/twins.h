/* Numbers the messages that share a UID, so that each gets a copy of its own. */
#ifndef INBOX_TWINS_H
#define INBOX_TWINS_H

#include "inbox/inbox.h"

struct twins;

struct twin {
    unsigned index; /* from 0, oldest first */
    unsigned count; /* 1 for a message without twins */
};

/* A snapshot. Messages with neither UID nor digest yet all count as twins. */
struct twins *twins_new(const struct inbox *inbox);
void twins_free(struct twins *twins);

struct twin twins_find(const struct twins *twins, popview_id id);

bool twins_exist(const struct inbox *inbox);

#endif
