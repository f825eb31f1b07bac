/* One connection, from its opening to its end. */
#ifndef DROP_SESSION_H
#define DROP_SESSION_H

#include "drop/state.h"

/* False, with a fault recorded, when memory is short. */
bool session_open(struct popview_drop *drop);
/* Reads, and sends what is due. Afterwards it may have a fault, or be in PHASE_OVER. */
void session_turn(struct popview_drop *drop);
/* When a turn is due without input; or CLOCK_NEVER. */
int64_t session_deadline(const struct popview_drop *drop);
/* Closes without another word to the server, and clears the session. */
void session_close(struct popview_drop *drop);

/* The earliest time at which LOGIN-DELAY allows the next login. */
int64_t session_next_login(const struct popview_drop *drop);
/* When the timer wants a check for new mail; or CLOCK_NEVER. */
int64_t session_next_refresh(const struct popview_drop *drop);

#endif
