/* Keeps the connection's DELEs equal to the marks, for messages whose identity is proved. */
#ifndef DROP_MIRROR_H
#define DROP_MIRROR_H

#include "drop/command.h"

/* Whether DELEs must wait for the commit. */
bool mirror_is_deferred(const struct popview_drop *drop);
/* Takes a marked number one step towards its DELE. False: stay on it, and come back later. */
bool mirror_advance(struct popview_drop *drop, uint32_t number);

/* Whether a command about this number can go out now. If a DELE hides it, RSET is arranged. */
bool mirror_uncover(struct popview_drop *drop, uint32_t number);
/* Sends RSET if it is due and can go out. */
void mirror_reset_if_due(struct popview_drop *drop);

/* Whether the server has acknowledged a DELE for each mark and for nothing else. */
bool mirror_is_exact(const struct popview_drop *drop);

/* Takes the replies to DELE, VERIFY and RSET. */
void mirror_reply(struct popview_drop *drop, const struct command *command,
                  const struct reply *reply);

#endif
