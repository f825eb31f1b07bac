/* Saving messages and piping them to a command, one job at a time, in the background. */
#ifndef TUI_MAILBOX_EXPORT_H
#define TUI_MAILBOX_EXPORT_H

#include "tui/mailbox/mailbox.h"

struct exporter *export_new(struct mailbox *mailbox);
void export_free(struct exporter *exporter);

/* Each asks where to, and takes over ids: at least one popview_id, in the order shown. */
void export_save(struct exporter *exporter, GArray *ids);
void export_pipe(struct exporter *exporter, GArray *ids);

/* After each inbox_process. */
void export_update(struct exporter *exporter);

/* False if there is nothing to cancel. */
bool export_cancel(struct exporter *exporter);

bool export_is_running(const struct exporter *exporter);
void export_status(const struct exporter *exporter, struct bar *bar);

#endif
