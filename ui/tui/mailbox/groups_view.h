/* "What fills this mailbox": senders and mailing lists, ranked, with bars. */
#ifndef TUI_MAILBOX_GROUPS_VIEW_H
#define TUI_MAILBOX_GROUPS_VIEW_H

#include "tui/mailbox/mailbox.h"

/* Gets the filter for the group that the person opened, after the view has closed. */
typedef void group_open_fn(void *context, const char *filter);

/* The cursor starts on the group that filter, which may be NULL, stands for. */
void groups_view_open(struct mailbox *mailbox, const char *filter, group_open_fn *open,
                      void *context);

#endif
