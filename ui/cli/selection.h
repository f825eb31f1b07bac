/* The messages that a subcommand's operands name. Lists hold popview_id, oldest first. */
#ifndef CLI_SELECTION_H
#define CLI_SELECTION_H

#include "cli/options.h"
#include "inbox/filter.h"
#include "inbox/inbox.h"

/* All operands as one filter. NULL on a mistake, which error points at. */
struct filter *selection_parse_filter(const struct options *options, GError **error);

/* The caller unrefs the result. */
GArray *selection_by_filter(const struct inbox *inbox, const struct filter *filter);

/* NULL unless each UID names exactly one message. The caller unrefs the result. */
GArray *selection_by_uids(const struct inbox *inbox, const GPtrArray *uids, GError **error);

/* A UID as UTF-8: as it is if it can be, else one character for each byte. The caller frees it. */
GString *selection_uid_text(const struct inbox_row *row);

#endif
