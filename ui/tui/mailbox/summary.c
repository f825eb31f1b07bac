#include "tui/mailbox/summary.h"

#include <string.h>

#include "base/i18n.h"
#include "support/format.h"

char *summary_address(const struct account *account)
{
    const char *user = account->receive.user, *host = account->receive.host;
    if (user && host && !strchr(user, '@'))
        return g_strconcat(user, "@", host, NULL);
    return g_strdup(user ? user : host ? host : "");
}

void summary_add_account(struct mailbox *mailbox, struct bar *bar)
{
    const struct account *account = mailbox->account;
    g_autofree char *address = summary_address(account);
    bar_add(bar, ALIGN_LEFT, BAR_EXTRA, STYLE_PLAIN, PACKAGE);
    bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_BOLD, "%s", account->name);
    if (strcmp(address, account->name) != 0)
        bar_add(bar, ALIGN_LEFT, BAR_EXTRA, STYLE_PLAIN, "%s", address);
    if (account->receive.protocol == POPVIEW_POP2)
        bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_BOLD, "%s",
                inbox_status(mailbox->inbox)->folder);
}

void summary_add_counts(struct mailbox *mailbox, struct bar *bar)
{
    size_t unread = inbox_unread_count(mailbox->inbox);
    const struct popview_status *status = inbox_status(mailbox->inbox);
    if (status->count == 0 && !status->synchronized)
        return;
    bar_add(bar, ALIGN_LEFT, BAR_USEFUL, STYLE_PLAIN,
            P_("%zu message", "%zu messages", status->count), status->count);
    if (unread > 0)
        bar_add(bar, ALIGN_LEFT, BAR_EXTRA, STYLE_PLAIN, P_("%zu unread", "%zu unread", unread),
                unread);
    if (status->total_size > 0 && status->total_size != POPVIEW_SIZE_UNKNOWN)
        bar_add(bar, ALIGN_LEFT, BAR_EXTRA, STYLE_PLAIN, "%s",
                format_size(status->total_size).text);
}

void summary_add_marks(struct mailbox *mailbox, struct bar *bar)
{
    const struct popview_status *status = inbox_status(mailbox->inbox);
    if (status->marked_count > 0)
        bar_add(bar, ALIGN_RIGHT, BAR_VITAL, STYLE_ALERT,
                P_("%zu marked, frees %s", "%zu marked, frees %s", status->marked_count),
                status->marked_count, format_size(status->marked_size).text);
}

size_t summary_unlisted(struct mailbox *mailbox)
{
    const struct popview_status *status = inbox_status(mailbox->inbox);
    return status->listing ? status->count - MIN(status->listed_count, status->count) : 0;
}

uint64_t summary_size_of(struct mailbox *mailbox, const GArray *ids)
{
    uint64_t total = 0;
    for (guint i = 0; i < ids->len; i++) {
        uint64_t size = inbox_row(mailbox->inbox, g_array_index(ids, popview_id, i)).size;
        total += size == POPVIEW_SIZE_UNKNOWN ? 0 : size;
    }
    return total;
}
