/* Carries a confirmed commit to its QUIT, and says no more of the outcome than is known. */
#ifndef DROP_COMMIT_H
#define DROP_COMMIT_H

#include "drop/command.h"

/* Ends a commit that was withdrawn or has nothing left to delete. Call it in every turn. */
void commit_tidy(struct popview_drop *drop);
/* Sends QUIT when all is ready, or leaves for a fresh connection. Call it while online. */
void commit_advance(struct popview_drop *drop);
/* Takes the reply to the commit's QUIT. */
void commit_reply(struct popview_drop *drop, const struct reply *reply);

/* A connection has ended with a fault. The commit ends too, unless another try makes sense. */
void commit_interrupt(struct popview_drop *drop, const struct error *fault, bool was_online);
/* Ends the commit, if there is one. The marks stand. */
void commit_fail(struct popview_drop *drop, const struct error *reason);

#endif
