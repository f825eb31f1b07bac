/* What a part's headers say about it. */
#ifndef MAIL_DESCRIBE_H
#define MAIL_DESCRIBE_H

#include "mail/tree.h"

/* Sets the part's type, kind, encoding, charset and flags. */
void describe_type(struct mail_message *message, struct part *part, struct span headers,
                   const char *default_type);

/* Gives the part another type, and the kind that goes with it. */
void describe_as(struct mail_message *message, struct part *part, const char *type);

/* Sets the names and titles of all parts, and the hints that header text is read with. */
void describe_names(struct mail_message *message);

/* Moves text, which may be NULL, into the message. Empty text gives NULL. */
const char *describe_keep(struct mail_message *message, char *text);

#endif
