/* What the engine's events mean for an inbox. */
#include "base/i18n.h"
#include "config/account.h"
#include "inbox/core.h"
#include "inbox/server_error.h"
#include "inbox/twins.h"
#include "support/format.h"

static void learn_more(struct inbox *inbox, popview_id id, bool new_headers)
{
    unsigned before = entry_of(inbox, id)->flags;
    restore_flags(inbox, id);
    unsigned flags = entry_of(inbox, id)->flags;
    if (entry_has(inbox, id, POPVIEW_MARKED))
        stores_save(inbox, id, ENTRY_UNSAVED_MARK);
    /* Every login confirms every message, which must not rewrite the cache or sort anew. */
    if (!entry_note_identity(inbox, id) && !new_headers && flags == before)
        return;
    /* What was stored under a partial identity is stored again under the fuller one. */
    stores_save(inbox, id,
                ENTRY_UNSAVED_ROW | (flags & ENTRY_SEEN_CHOSEN ? ENTRY_UNSAVED_SEEN : 0));
    listing_reconsider(inbox, id);
}

static void receive_headers(struct inbox *inbox, const struct popview_event *event)
{
    g_autofree struct mail_summary *summary =
        mail_summary_new(event->data, event->length, inbox->account->charset);
    struct entry *entry = entry_of(inbox, event->id);
    bool first_time = !entry->record;
    g_free(entry->record);
    entry->record = record_from_summary(summary);
    if (event->kind == POPVIEW_EVENT_PREVIEW)
        tops_put(inbox, event->id, event->data, event->length);
    if (first_time || event->kind == POPVIEW_EVENT_PREVIEW)
        viewport_row_arrived(inbox, event->id);
    learn_more(inbox, event->id, true);
}

static void receive_order(struct inbox *inbox)
{
    inbox->order_changed = true;
    /* The first screen must be asked for before the engine turns to the background. */
    if (list_count(inbox) == 0) {
        entries_follow_order(inbox);
        listing_rebuild(inbox);
        inbox->changes |= INBOX_CHANGED_SCREEN;
    }
    inbox->synchronized_now = inbox_status(inbox)->synchronized;
}

static void receive_dropped_mark(struct inbox *inbox, const struct popview_event *event)
{
    if (inbox->dropped_marks++ == 0)
        inbox->dropped_reason = server_error_text(event->error);
    stores_save(inbox, event->id, ENTRY_UNSAVED_MARK);
}

static void receive_settlement(struct inbox *inbox, const struct popview_event *event)
{
    if (event->count > 0)
        notice_add(inbox, INBOX_NOTICE_INFO,
                   P_("The interrupted commit did remove %zu message (%s).",
                      "The interrupted commit did remove %zu messages (%s).", event->count),
                   event->count, format_size(event->size).text);
    if (event->kept > 0)
        notice_add(inbox, INBOX_NOTICE_WARNING,
                   P_("The interrupted commit left %zu message on the server. It is still marked.",
                      "The interrupted commit left %zu messages on the server. They are still "
                      "marked.",
                      event->kept),
                   event->kept);
    stores_save_marks(inbox);
}

void events_receive(void *context, const struct popview_event *event)
{
    struct inbox *inbox = context;
    inbox->changes |= INBOX_CHANGED_PROGRESS;
    switch (event->kind) {
    case POPVIEW_EVENT_STATE:
        if (inbox_status(inbox)->state != POPVIEW_STATE_LOGGING_IN &&
            inbox_status(inbox)->state != POPVIEW_STATE_ONLINE)
            inbox->changes |= INBOX_CHANGED_SCREEN;
        break;
    case POPVIEW_EVENT_ORDER:
        receive_order(inbox);
        break;
    case POPVIEW_EVENT_MESSAGE:
        learn_more(inbox, event->id, false);
        break;
    case POPVIEW_EVENT_HEADERS:
    case POPVIEW_EVENT_PREVIEW:
        receive_headers(inbox, event);
        break;
    case POPVIEW_EVENT_GONE:
        inbox->order_changed = true;
        stores_save(inbox, event->id, ENTRY_UNSAVED_DEPARTURE);
        break;
    case POPVIEW_EVENT_MARK_DROPPED:
        receive_dropped_mark(inbox, event);
        break;
    case POPVIEW_EVENT_BODY_BEGIN:
    case POPVIEW_EVENT_BODY_DATA:
    case POPVIEW_EVENT_BODY_END:
        download_receive(event);
        break;
    case POPVIEW_EVENT_COMMITTED:
        commit_conclude(inbox, event);
        break;
    case POPVIEW_EVENT_SETTLED:
        receive_settlement(inbox, event);
        break;
    }
}

static void report_dropped_marks(struct inbox *inbox)
{
    notice_add(inbox, INBOX_NOTICE_WARNING,
               P_("%zu mark was dropped. %s", "%zu marks were dropped. %s", inbox->dropped_marks),
               inbox->dropped_marks, inbox->dropped_reason);
    g_clear_pointer(&inbox->dropped_reason, g_free);
    inbox->dropped_marks = 0;
}

static size_t count_arrivals(struct inbox *inbox)
{
    size_t count, arrivals = 0;
    const popview_id *order = inbox_messages(inbox, &count);
    /* Without UIDL every message may look new after a login, so only the totals can tell. */
    if (inbox_status(inbox)->uidl != POPVIEW_SUPPORTED)
        return count - MIN(count, inbox->census.count);
    for (size_t i = 0; i < count; i++)
        arrivals += order[i] >= inbox->census.next_id;
    return arrivals;
}

static void report_arrivals(struct inbox *inbox)
{
    size_t arrivals = inbox->census.taken ? count_arrivals(inbox) : 0;
    if (arrivals > 0 && inbox->mode == INBOX_READER)
        notice_add(inbox, INBOX_NOTICE_INFO, P_("%zu new message.", "%zu new messages.", arrivals),
                   arrivals);
    else if (inbox->census.taken && inbox->refresh_asked)
        notice_add(inbox, INBOX_NOTICE_INFO, "%s", _("No new mail."));
    inbox->refresh_asked = false;
    inbox->census = (struct census){true, inbox_status(inbox)->count, inbox->entries->len};
}

static void tell_messages_apart(struct inbox *inbox)
{
    if (inbox_status(inbox)->uidl == POPVIEW_SUPPORTED && !twins_exist(inbox))
        return;
    popview_drop_set_option(inbox->drop, POPVIEW_OPTION_LIST_ALL, true);
    popview_drop_set_option(inbox->drop, POPVIEW_OPTION_LIST_BY_RETR, true);
}

void events_conclude(struct inbox *inbox)
{
    struct listing *listing = &inbox->listing;
    bool reordered = inbox->order_changed;
    if (reordered)
        entries_follow_order(inbox);
    if (reordered || (listing->rebuild_at && listing->rebuild_at <= g_get_monotonic_time())) {
        listing_rebuild(inbox);
        inbox->changes |= INBOX_CHANGED_PROGRESS;
    }
    if (inbox->dropped_marks > 0)
        report_dropped_marks(inbox);
    if (inbox->synchronized_now) {
        report_arrivals(inbox);
        stores_synchronize(inbox);
        if (inbox->mode == INBOX_BATCH_DISTINCT)
            tell_messages_apart(inbox);
    }
    inbox->synchronized_now = false;
    if (!listing->rebuild_at && list_count(inbox) > 0 && inbox_is_complete(inbox))
        listing->cursor_pinned = true;
}
