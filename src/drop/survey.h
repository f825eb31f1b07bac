/*
 * Asks for sizes and UIDs. In a large maildrop that is done number by number, since a whole listing
 * cannot be interrupted and would hold up whatever the person asks for meanwhile.
 */
#ifndef DROP_SURVEY_H
#define DROP_SURVEY_H

#include "drop/command.h"

/* Asks about the number, or about all, unless that was done. Without haste it saves round trips. */
void survey_ask(struct popview_drop *drop, uint32_t number, bool haste);
/* Whether asking about all of them costs no more than a round trip. */
bool survey_is_small(const struct popview_drop *drop);

/* Takes the replies to LIST, UIDL and LAST. */
void survey_reply(struct popview_drop *drop, const struct command *command,
                  const struct reply *reply);

#endif
