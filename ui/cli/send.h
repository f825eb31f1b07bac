/* popview send: a draft from standard input. */
#ifndef CLI_SEND_H
#define CLI_SEND_H

#include <glib.h>
#include <stdbool.h>

struct account;

/* attachments is NULL or a NULL-terminated list of files. Prints only warnings. */
bool send_from_input(const struct account *account, const char *const *attachments, GError **error);

#endif
