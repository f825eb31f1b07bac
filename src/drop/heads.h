/* Asks for headers and previews and hands them over; finds out whether the server has TOP. */
#ifndef DROP_HEADS_H
#define DROP_HEADS_H

#include "drop/command.h"

/* These do nothing if an answer is on its way. The number must be bound or doubtful. */
void heads_ask(struct popview_drop *drop, uint32_t number);
void heads_ask_preview(struct popview_drop *drop, uint32_t number);

/* Takes the replies to COMMAND_PROBE, COMMAND_HEADERS and COMMAND_PREVIEW. */
void heads_reply(struct popview_drop *drop, const struct command *command,
                 const struct reply *reply);

/* Without TOP, a transfer supplies the headers: gather its data, and deliver them at its end. */
void heads_gather(struct popview_drop *drop, struct slice data);
void heads_deliver(struct popview_drop *drop, const struct command *command);
/* Delivers a reply that will never end, if its headers are whole. */
bool heads_salvage(struct popview_drop *drop, const struct command *command);

#endif
