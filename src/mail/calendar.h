/* Invitations: text/calendar (RFC 5545). */
#ifndef MAIL_CALENDAR_H
#define MAIL_CALENDAR_H

#include "mail/span.h"

/* What, when, where and who of each event; text itself if it has none. The caller frees it. */
GString *calendar_to_plain(struct span text);

#endif
