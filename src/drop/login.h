/* From the greeting to the count of messages, in as few round trips as the server allows. */
#ifndef DROP_LOGIN_H
#define DROP_LOGIN_H

#include "drop/command.h"

/* Sends whatever can go out now. */
void login_advance(struct popview_drop *drop);
/* Takes the replies up to COMMAND_STAT. unread is how many bytes have come after this one. */
void login_reply(struct popview_drop *drop, const struct command *command,
                 const struct reply *reply, size_t unread);

#endif
