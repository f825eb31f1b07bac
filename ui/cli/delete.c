/* popview delete */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/i18n.h"
#include "cli/batch.h"
#include "cli/commands.h"
#include "cli/output.h"
#include "cli/rows.h"
#include "cli/selection.h"
#include "support/failure.h"
#include "support/format.h"

static uint64_t total_size(const struct inbox *inbox, const GArray *ids)
{
    uint64_t total = 0;
    for (guint i = 0; i < ids->len; i++) {
        uint64_t size = inbox_row(inbox, g_array_index(ids, popview_id, i)).size;
        total += size == POPVIEW_SIZE_UNKNOWN ? 0 : size;
    }
    return total;
}

static bool is_yes(char *answer)
{
    g_strstrip(answer);
    return g_ascii_strcasecmp(answer, "y") == 0 || g_ascii_strcasecmp(answer, "yes") == 0 ||
           (rpmatch(answer) == 1 && strlen(answer) <= strlen("yes"));
}

/* The connection is looked after while the person thinks. */
static bool ask(struct inbox *inbox, const GArray *ids, bool *confirmed, GError **error)
{
    struct formatted size = format_size(total_size(inbox, ids));
    if (!isatty(STDIN_FILENO))
        return failure_set(error, EX_USAGE,
                           P_("Nothing was deleted. Add --yes to delete %u message, %s.",
                              "Nothing was deleted. Add --yes to delete %u messages, %s.",
                              ids->len),
                           ids->len, size.text);
    g_autofree char *question =
        g_strdup_printf(P_("Delete %u message, %s, from the server? (y/n) ",
                           "Delete %u messages, %s, from the server? (y/n) ", ids->len),
                        ids->len, size.text);
    /* What was typed before the list could be seen is no answer to it. */
    tcflush(STDIN_FILENO, TCIFLUSH);
    output_ask(question);
    bool online = batch_wait(inbox, &(struct batch_wait){.watches_input = true}, error);
    char answer[64];
    bool answered = online && fgets(answer, sizeof answer, stdin);
    if (!answered)
        output_ask("\n");
    *confirmed = answered && is_yes(answer);
    return online;
}

static bool delete_messages(struct inbox *inbox, const GArray *ids, bool confirmed, GError **error)
{
    if (ids->len == 0) {
        if (!confirmed || isatty(STDOUT_FILENO))
            output_line("%s", _("No message matches, so nothing was deleted."));
        return true;
    }
    rows_print_table(inbox, ids);
    if (!output_flush(error) || (!confirmed && !ask(inbox, ids, &confirmed, error)))
        return false;
    const char *report = _("Nothing was deleted.");
    if (confirmed && !batch_delete(inbox, ids, &report, error))
        return false;
    output_line("%s", report);
    return true;
}

static struct filter *parse_narrowing_filter(const struct options *options, GError **error)
{
    struct filter *filter = selection_parse_filter(options, error);
    if (filter && filter_is_empty(filter)) {
        g_clear_pointer(&filter, filter_free);
        options_fail(options, error,
                     _("An empty filter would delete everything. Say what to delete."));
    }
    return filter;
}

bool command_delete(const struct account *account, const struct options *options, GError **error)
{
    bool by_uid = options->values[OPTION_UID] != NULL;
    struct filter *filter = by_uid ? NULL : parse_narrowing_filter(options, error);
    if (!by_uid && !filter)
        return false;
    struct inbox *inbox = batch_open(account, INBOX_BATCH_HEADERS, error);
    g_autoptr(GArray) ids = NULL;
    if (inbox)
        ids = by_uid ? selection_by_uids(inbox, options->operands, error)
                     : selection_by_filter(inbox, filter);
    bool done = ids && delete_messages(inbox, ids, options->values[OPTION_YES] != NULL, error);
    batch_close(inbox);
    g_clear_pointer(&filter, filter_free);
    return done;
}
