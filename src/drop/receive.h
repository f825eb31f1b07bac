/* Reads what the server sent, pairs each reply with its command, and hands it on. */
#ifndef DROP_RECEIVE_H
#define DROP_RECEIVE_H

#include "drop/state.h"

/* Takes a bounded amount of input. */
void receive_replies(struct popview_drop *drop);

#endif
