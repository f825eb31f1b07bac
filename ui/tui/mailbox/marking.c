#include "tui/mailbox/marking.h"

#include "base/i18n.h"
#include "inbox/marks.h"
#include "tui/mailbox/leaving.h"
#include "tui/mailbox/summary.h"

static size_t set_marks(struct mailbox *mailbox, const popview_id *ids, size_t count, bool marked)
{
    if (marked)
        sight_note_marks(&mailbox->sight, ids, count);
    return marks_set(mailbox->inbox, ids, count, marked);
}

bool marking_set_one(struct mailbox *mailbox, popview_id id, bool marked)
{
    if (leaving_holds_marks(mailbox->leaving))
        return false;
    set_marks(mailbox, &id, 1, marked);
    struct inbox_row row = inbox_row(mailbox->inbox, id);
    if (marked && row.gone)
        frame_say(mailbox->frame, MESSAGE_WARNING, _("That message is no longer on the server."));
    else if (marked && !row.marked)
        frame_say(mailbox->frame, MESSAGE_WARNING,
                  _("The server refuses that message, so it cannot be marked."));
    return true;
}

static void report(struct mailbox *mailbox, size_t count, bool marked)
{
    const char *undo = mailbox_key(mailbox, ACTION_UNDO);
    if (count == 0)
        frame_say(mailbox->frame, MESSAGE_INFO, _("No mark has changed."));
    else if (marked)
        frame_say(mailbox->frame, MESSAGE_INFO,
                  P_("Marked %zu message. Press %s to delete it, or %s to undo.",
                     "Marked %zu messages. Press %s to delete them, or %s to undo.", count),
                  count, mailbox_key(mailbox, ACTION_COMMIT), undo);
    else
        frame_say(mailbox->frame, MESSAGE_INFO,
                  P_("Unmarked %zu message. Press %s to undo.",
                     "Unmarked %zu messages. Press %s to undo.", count),
                  count, undo);
}

static void warn_of_unlisted(struct mailbox *mailbox, size_t count, bool by_headers)
{
    size_t unlisted = summary_unlisted(mailbox);
    if (unlisted == 0)
        frame_say(mailbox->frame, MESSAGE_WARNING,
                  P_("Marked %zu message, but the list is still loading: more may come.",
                     "Marked %zu messages, but the list is still loading: more may come.", count),
                  count);
    else
        frame_say(mailbox->frame, MESSAGE_WARNING,
                  by_headers ? P_("Marked %zu message. Headers are still loading (%zu to go), and "
                                  "what matches later is not marked.",
                                  "Marked %zu messages. Headers are still loading (%zu to go), "
                                  "and what matches later is not marked.",
                                  count)
                             : P_("Marked %zu message, including any whose headers are still "
                                  "loading (%zu to go).",
                                  "Marked %zu messages, including those whose headers are still "
                                  "loading (%zu to go).",
                                  count),
                  count, unlisted);
}

bool marking_set_many(struct mailbox *mailbox, const GArray *ids, bool marked, bool by_headers)
{
    if (leaving_holds_marks(mailbox->leaving))
        return false;
    size_t count = set_marks(mailbox, (const popview_id *)(void *)ids->data, ids->len, marked);
    bool loading = summary_unlisted(mailbox) > 0 || !inbox_status(mailbox->inbox)->synchronized;
    if (marked && loading)
        warn_of_unlisted(mailbox, count, by_headers);
    else
        report(mailbox, count, marked);
    return true;
}

void marking_clear(struct mailbox *mailbox)
{
    if (!leaving_holds_marks(mailbox->leaving))
        report(mailbox, marks_clear(mailbox->inbox), false);
}

popview_id marking_undo(struct mailbox *mailbox)
{
    popview_id first = POPVIEW_NO_ID;
    if (leaving_holds_marks(mailbox->leaving))
        return POPVIEW_NO_ID;
    size_t count = marks_undo(mailbox->inbox, &first);
    if (count == 0) {
        frame_say(mailbox->frame, MESSAGE_INFO, _("There is nothing to undo."));
        return POPVIEW_NO_ID;
    }
    bool marked = inbox_row(mailbox->inbox, first).marked;
    if (marked)
        sight_note_unseen_marks(&mailbox->sight);
    frame_say(mailbox->frame, MESSAGE_INFO,
              marked ? P_("Undone: %zu message is marked again.",
                          "Undone: %zu messages are marked again.", count)
                     : P_("Undone: %zu message is no longer marked.",
                          "Undone: %zu messages are no longer marked.", count),
              count);
    return count == 1 ? first : POPVIEW_NO_ID;
}
