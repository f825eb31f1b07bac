#include "drop/settle.h"

#include "drop/marks.h"

/* Whether the server lists a message that cannot be told from this one by UID and headers. */
static bool may_be_present(const struct table *table, popview_id id)
{
    uint64_t digest = table->messages[id].digest;
    struct alike alike;

    table_find(table, table_uid(table, id), digest, &alike);
    for (size_t i = 0; i < alike.count; i++) {
        const struct message *other = &table->messages[alike.ids[i]];
        if (other->flags & POPVIEW_CONFIRMED &&
            (!digest || !other->digest || other->digest == digest))
            return true;
    }
    return alike.more;
}

/* A missing UID proves nothing if some were not listed, or if the server has changed them all. */
static bool absence_is_proof(const struct popview_drop *drop)
{
    const struct table *table = &drop->table;
    bool others_vanished = false;

    if (drop->session.survey.uids_missing)
        return false;
    for (popview_id id = 0; id < table->count && table->slot_count > 0; id++) {
        uint32_t flags = table->messages[id].flags;
        if (flags & POPVIEW_CONFIRMED && !(flags & MESSAGE_BORN))
            return true;
        others_vanished |= table->messages[id].uid_offset &&
                           !(flags & (POPVIEW_CONFIRMED | POPVIEW_GONE | POPVIEW_IN_DOUBT));
    }
    return !others_vanished;
}

void settle_leftovers(struct popview_drop *drop)
{
    struct table *table = &drop->table;
    struct popview_event settled = {.kind = POPVIEW_EVENT_SETTLED};
    bool conclusive = absence_is_proof(drop);

    for (popview_id id = 0; id < table->count; id++) {
        const struct message *message = &table->messages[id];
        bool in_doubt = message->flags & POPVIEW_IN_DOUBT;

        if (!(message->flags & (POPVIEW_CONFIRMED | POPVIEW_GONE))) {
            bool deleted = in_doubt && conclusive && !may_be_present(table, id);
            settled.count += deleted;
            settled.size += deleted && message->size != SIZE_UNKNOWN ? message->size : 0;
            marks_retire(drop, id, deleted);
        } else if (in_doubt) {
            settled.kept++;
            table_change(table, id, 0, POPVIEW_IN_DOUBT);
            drop_emit_id(drop, POPVIEW_EVENT_MESSAGE, id);
        }
    }
    if (settled.count > 0 || settled.kept > 0)
        drop_emit(drop, settled);
}

static void finish_message(struct popview_drop *drop, popview_id id)
{
    const struct message *message = &drop->table.messages[id];

    if (!message->digest && message->flags & MESSAGE_SHARED && !(message->flags & MESSAGE_BORN))
        marks_drop_unproved(drop, id);
    if (message->number <= drop->session.survey.accessed) {
        table_change(&drop->table, id, POPVIEW_ACCESSED, 0);
        drop_emit_id(drop, POPVIEW_EVENT_MESSAGE, id);
    }
}

void settle_if_complete(struct popview_drop *drop)
{
    const struct survey *survey = &drop->session.survey;

    if (drop->synchronized || drop_failed(drop) || survey->unidentified > 0 || survey->doubtful > 0)
        return;
    settle_leftovers(drop);
    for (uint32_t number = 1; number <= drop->table.slot_count; number++)
        finish_message(drop, table_id_at(&drop->table, number));
    drop->synchronized = true;
    drop->checked_at = drop->now;
    if (drop->table.tally.marked > 0)
        drop->session.to_mirror = span_all(drop);
    server_note(drop->server, "synchronized: %zu messages", drop->table.tally.live);
    drop_publish_order(drop);
}
