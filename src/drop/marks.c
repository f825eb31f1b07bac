#include "drop/marks.h"

#include "base/i18n.h"

void marks_revisit(struct popview_drop *drop, popview_id id)
{
    const struct message *message = &drop->table.messages[id];

    if (drop->session.phase == PHASE_ONLINE && message->number && message->flags & POPVIEW_MARKED)
        span_add(&drop->session.to_mirror, message->number);
}

static void unmark(struct popview_drop *drop, popview_id id)
{
    uint32_t number = drop->table.messages[id].number;

    table_change(&drop->table, id, 0, POPVIEW_MARKED | MESSAGE_PINNED);
    if (drop->session.phase == PHASE_ONLINE && number &&
        drop->table.slots[number].flags & SLOT_DELETED)
        drop->session.mirror.reset_due = true;
}

void marks_drop(struct popview_drop *drop, popview_id id, const struct error *reason)
{
    struct popview_error view = error_view(reason);

    if (!table_has(&drop->table, id, POPVIEW_MARKED))
        return;
    unmark(drop, id);
    if (drop->commit.active)
        drop->commit.dropped++;
    drop_emit(drop,
              (struct popview_event){.kind = POPVIEW_EVENT_MARK_DROPPED, .id = id, .error = &view});
}

void marks_drop_unproved(struct popview_drop *drop, popview_id id)
{
    struct error reason;

    if (!table_has(&drop->table, id, POPVIEW_MARKED))
        return;
    error_set(&reason, POPVIEW_ERROR_UNSUPPORTED, "%s",
              drop->table.messages[id].uid_offset
                  ? _("The server gives several messages the same UID, and after a new login they "
                      "cannot be told apart for certain.")
                  : _("Without a UID from the server, a mark lasts for one connection only. Mark "
                      "the messages again."));
    marks_drop(drop, id, &reason);
}

void marks_retire(struct popview_drop *drop, popview_id id, bool deleted)
{
    struct message *message = &drop->table.messages[id];
    bool dropped = !deleted && message->flags & POPVIEW_MARKED;
    struct error reason;

    /* Gone first, so that the caller cannot mark it again on hearing of the mark. */
    table_change(&drop->table, id, POPVIEW_GONE,
                 POPVIEW_CONFIRMED | POPVIEW_IN_DOUBT | MESSAGE_WANTED);
    if (dropped && message->uid_offset &&
        (drop_may_have_top(drop) || !(message->flags & MESSAGE_SHARED))) {
        error_set(&reason, POPVIEW_ERROR_GONE,
                  _("The message has left the server or has changed."));
        marks_drop(drop, id, &reason);
    } else if (dropped) {
        marks_drop_unproved(drop, id);
    }
    table_change(&drop->table, id, 0, POPVIEW_MARKED);
    message->number = 0;
    drop->order_changed = true;
    drop->order_due = 0;
    drop->transfers.sweep_due = true;
    drop_emit_id(drop, POPVIEW_EVENT_GONE, id);
}

void marks_refuse(struct popview_drop *drop, popview_id id, struct slice words)
{
    struct error *refusal = &drop->session.mirror.refusal;

    error_set(refusal, POPVIEW_ERROR_REFUSED, _("The server refuses that message."));
    error_set_words(refusal, words.data, words.length);
    table_change(&drop->table, id, POPVIEW_REFUSED, MESSAGE_WANTED);
    marks_revisit(drop, id);
    drop_emit_id(drop, POPVIEW_EVENT_MESSAGE, id);
}

bool marks_need_this_login(const struct popview_drop *drop)
{
    const struct table *table = &drop->table;

    for (popview_id id = 0; table->tally.marked > 0 && id < table->count; id++) {
        const struct message *message = &table->messages[id];
        bool checkable = message->digest && drop_may_have_top(drop);
        if (message->flags & POPVIEW_MARKED &&
            (!message->uid_offset || message->flags & POPVIEW_AMBIGUOUS ||
             (message->flags & MESSAGE_SHARED && !checkable)))
            return true;
    }
    return false;
}

bool popview_drop_mark(struct popview_drop *drop, popview_id id, bool marked)
{
    struct table *table = &drop->table;

    if (!drop_has_message(drop, id) || drop->commit.active ||
        (marked && table_has(table, id, POPVIEW_REFUSED)))
        return false;
    if (!marked) {
        unmark(drop, id);
    } else if (!table_has(table, id, POPVIEW_MARKED)) {
        bool numbered = table_has(table, id, POPVIEW_CONFIRMED);
        table_change(table, id, POPVIEW_MARKED | (numbered ? MESSAGE_PINNED : 0), 0);
        marks_revisit(drop, id);
    }
    drop->wake = drop->stirred = true;
    return true;
}

bool popview_drop_unmark_all(struct popview_drop *drop)
{
    if (drop->commit.active)
        return false;
    for (popview_id id = 0; drop->table.tally.marked > 0 && id < drop->table.count; id++)
        if (table_has(&drop->table, id, POPVIEW_MARKED))
            unmark(drop, id);
    drop->wake = drop->stirred = true;
    return true;
}
