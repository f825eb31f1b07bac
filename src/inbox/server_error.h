/* The engine's errors as a person reads them. */
#ifndef INBOX_SERVER_ERROR_H
#define INBOX_SERVER_ERROR_H

#include <glib.h>

#include "popview.h"

/* Our explanation, then the server's words made safe, on one line. The caller frees it. */
char *server_error_text(const struct popview_error *error);

/* The sysexits.h status for a kind of error. */
int server_error_status(enum popview_error_kind kind);

/* Sets *failure from both of the above. Always returns false. */
bool server_error_fail(GError **failure, const struct popview_error *error);

#endif
