/* popview list */
#include "cli/batch.h"
#include "cli/commands.h"
#include "cli/rows.h"
#include "cli/selection.h"

bool command_list(const struct account *account, const struct options *options, GError **error)
{
    struct filter *filter = selection_parse_filter(options, error);
    if (!filter)
        return false;
    struct inbox *inbox = batch_open(account, INBOX_BATCH_HEADERS, error);
    if (inbox) {
        g_autoptr(GArray) ids = selection_by_filter(inbox, filter);
        /* First, so that a pager on the pipe does not keep the maildrop locked. */
        batch_leave(inbox);
        (options->values[OPTION_JSON] ? rows_print_json : rows_print_table)(inbox, ids);
    }
    bool listed = inbox != NULL;
    batch_close(inbox);
    filter_free(filter);
    return listed;
}
