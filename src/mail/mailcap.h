/* Reads mailcap files (RFC 1524). */
#ifndef MAIL_MAILCAP_H
#define MAIL_MAILCAP_H

#include "mail/viewer.h"

/*
 * Sets the command and flags of viewer, whose path must be set, from the first entry for type
 * whose test passes. The path, type and charset must be made of harmless characters only, since
 * entries put them inside any kind of quotes.
 */
bool mailcap_find(struct mail_viewer *viewer, const char *type, const char *charset);

#endif
