/* The file behind --trace. There is one for the process, which all its servers share. */
#ifndef CONFIG_TRACE_H
#define CONFIG_TRACE_H

#include <glib.h>
#include <stdbool.h>

#include "popview.h"

/* Appends to path, which is created for the owner only. */
bool trace_start(const char *path, GError **error);

/* Does nothing unless a trace was started. account_make_server calls it. */
void trace_attach(struct popview_server *server);

/* Fails if some of the trace could not be written. */
bool trace_stop(GError **error);

#endif
