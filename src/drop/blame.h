/* Learns from a failed connection, so that the next does not fail in the same way. */
#ifndef DROP_BLAME_H
#define DROP_BLAME_H

#include "drop/state.h"

/* When silence means that the server has lost a pipelined command; or CLOCK_NEVER. */
int64_t blame_stall_deadline(const struct popview_drop *drop);
/* Call before the session is cleared. True if pipelining was at fault and is now avoided. */
bool blame_pipelining(struct popview_drop *drop);
/*
 * A slow server or a lagging link looks like a lost command, so pipelining gets one more trial when
 * much work lies ahead. Call before scheduling.
 */
void blame_review_pipelining(struct popview_drop *drop);
/* As blame_pipelining, for CAPA, on which some servers hang up. True if a retry is due at once. */
bool blame_offer(struct popview_drop *drop);
/* The same for the message that was being asked for. True if it will not be asked for again. */
bool blame_message(struct popview_drop *drop);
/* After those: doubts the headers of a connection whose replies were out of step. */
void blame_lost_step(struct popview_drop *drop);

#endif
