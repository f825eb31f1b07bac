/* Failures outside the engine: a GError whose code is a sysexits.h status. */
#ifndef SUPPORT_FAILURE_H
#define SUPPORT_FAILURE_H

#include <glib.h>
#include <stdbool.h>
#include <sysexits.h>

/* Sets *error, if error is not NULL, to a translated UTF-8 message. Always returns false. */
bool failure_set(GError **error, int status, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The exit status that stands for error; EX_OK for NULL. */
int failure_status(const GError *error);

#endif
