/* Streams whole messages to the caller, and sees to it that each transfer ends exactly once. */
#ifndef DROP_TRANSFER_H
#define DROP_TRANSFER_H

#include "drop/command.h"

bool transfers_pending(const struct popview_drop *drop);
/* Ends those that were cancelled, or whose message has gone. */
void transfers_sweep(struct popview_drop *drop);
/* Asks for the urgent ones, or the bulk ones, as far as there is room. */
void transfers_schedule(struct popview_drop *drop, bool bulk);

/* Takes the replies to COMMAND_BODY. */
void transfers_reply(struct popview_drop *drop, const struct command *command,
                     const struct reply *reply);

/*
 * A server that does not stuff dots can seem to end a message early, and the rest of it can pass
 * for the next replies. So one that is shorter than listed, and those behind it, are whole only
 * once in_step: every command is answered, the last with one line, and nothing is left over.
 */
void transfers_confirm(struct popview_drop *drop, bool in_step);
/* While this holds, no more should be asked for. */
bool transfers_await_confirmation(const struct popview_drop *drop);

/* The connection has ended. forgiven: the next one will go about things differently. */
void transfers_interrupt(struct popview_drop *drop, const struct error *fault, bool forgiven);
/* Ends them all. There must be no connection, or one whose replies are read no further. */
void transfers_fail(struct popview_drop *drop, const struct error *reason);
/* The same without events. */
void transfers_free(struct popview_drop *drop);

#endif
