/* Decides what to ask for next: what the person asked for, then what is on screen, then the rest.
 */
#ifndef DROP_SCHEDULE_H
#define DROP_SCHEDULE_H

#include "drop/state.h"

/* Fills the window. Call it while online, within a flight. */
void schedule_commands(struct popview_drop *drop);

#endif
