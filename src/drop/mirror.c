#include "drop/mirror.h"

#include "base/i18n.h"
#include "drop/heads.h"
#include "drop/marks.h"
#include "drop/survey.h"

enum proof {
    PROOF_COMPLETE,
    PROOF_NEEDS_HEADERS,
    PROOF_NEEDS_ALL_UIDS,
    PROOF_IMPOSSIBLE
};

bool mirror_is_deferred(const struct popview_drop *drop)
{
    return drop->options.defer_deletes || drop_is_pop2(drop) || drop->lore.reset_refused;
}

static bool has_unread_twin(const struct table *table, popview_id id)
{
    struct alike alike;

    table_find(table, table_uid(table, id), 0, &alike);
    for (size_t i = 0; i < alike.count; i++) {
        const struct message *other = &table->messages[alike.ids[i]];
        if (!other->digest && other->size == table->messages[id].size)
            return true;
    }
    return alike.more;
}

/* Whether the message with this one's number is the one that the person marked. */
static enum proof prove(const struct popview_drop *drop, popview_id id)
{
    const struct message *message = &drop->table.messages[id];
    bool checkable = message->digest && drop_may_have_top(drop);
    bool seen = message->flags & MESSAGE_SEEN;

    if (message->flags & MESSAGE_BORN)
        return PROOF_COMPLETE;
    if (message->flags & MESSAGE_PINNED && checkable)
        return seen ? PROOF_COMPLETE : PROOF_NEEDS_HEADERS;
    if (!drop->synchronized)
        return PROOF_NEEDS_ALL_UIDS;
    if (!message->uid_offset || message->flags & POPVIEW_AMBIGUOUS)
        return PROOF_IMPOSSIBLE;
    if (message->flags & MESSAGE_SHARED && (!checkable || has_unread_twin(&drop->table, id)))
        return PROOF_IMPOSSIBLE;
    return checkable && !seen ? PROOF_NEEDS_HEADERS : PROOF_COMPLETE;
}

/* A server that hangs up refuses whatever was asked last, so one more reply must bear it out. */
static bool drop_refused_mark(struct popview_drop *drop, popview_id id)
{
    struct mirror *mirror = &drop->session.mirror;

    if (mirror->just_refused) {
        if (command_none_pending(drop))
            command_add_plain(drop, COMMAND_NOOP, 0);
        return false;
    }
    if (mirror->refusal.kind == POPVIEW_OK)
        marks_refuse(drop, id, (struct slice){"", 0});
    marks_drop(drop, id, &mirror->refusal);
    return true;
}

static void delete_proved(struct popview_drop *drop, uint32_t number)
{
    struct slot *slot = &drop->table.slots[number];
    /* DELE hides the headers, so a row that is still blank gets them first. */
    bool blank = drop->options.list_all && drop_may_have_top(drop) && !drop->commit.active &&
                 !table_has(&drop->table, slot->id, MESSAGE_SETTLED);

    survey_ask(drop, number, true);
    if (blank) {
        heads_ask(drop, number);
    } else if (slot->flags & SLOT_IDENTIFIED &&
               (drop->commit.active || !mirror_is_deferred(drop))) {
        slot->flags |= SLOT_DELETED;
        drop->session.mirror.unanswered++;
        drop->commit.irrevocable |= drop_is_pop2(drop); /* it has no RSET */
        command_add_plain(drop, COMMAND_DELE, number);
    }
}

bool mirror_advance(struct popview_drop *drop, uint32_t number)
{
    popview_id id = table_id_at(&drop->table, number);

    if (drop->session.mirror.reset_due)
        return false;
    if (id == POPVIEW_NO_ID || !table_has(&drop->table, id, POPVIEW_MARKED))
        return true;
    if (table_has(&drop->table, id, POPVIEW_REFUSED))
        return drop_refused_mark(drop, id);
    if (drop->table.slots[number].flags & SLOT_DELETED)
        return true;

    /* Whatever is waited for here brings the mirror back to this number when it comes. */
    switch (prove(drop, id)) {
    case PROOF_COMPLETE:
        delete_proved(drop, number);
        break;
    case PROOF_NEEDS_HEADERS:
        heads_ask(drop, number);
        break;
    case PROOF_NEEDS_ALL_UIDS:
        break;
    case PROOF_IMPOSSIBLE:
        marks_drop_unproved(drop, id);
        break;
    }
    return true;
}

static void forget_deletions(struct popview_drop *drop)
{
    for (uint32_t number = 1; number <= drop->table.slot_count; number++)
        drop->table.slots[number].flags &= ~(uint32_t)SLOT_DELETED;
    drop->session.mirror.acknowledged = 0;
    drop->session.mirror.was_reset = true;
    drop->session.to_mirror = span_all(drop);
}

/* It waits for the DELEs' replies: if all are refused, an RSET would only clear what was read. */
void mirror_reset_if_due(struct popview_drop *drop)
{
    struct mirror *mirror = &drop->session.mirror;

    if (!mirror->reset_due || mirror->unanswered > 0 || !command_can_send(drop))
        return;
    mirror->reset_due = false;
    if (mirror->acknowledged == 0)
        return;
    if (drop_is_pop2(drop)) {
        drop_fail(drop, POPVIEW_ERROR_CLOSED, NULL, _("The commit was broken off."));
        return;
    }
    forget_deletions(drop);
    command_add_plain(drop, COMMAND_RSET, 0);
}

bool mirror_uncover(struct popview_drop *drop, uint32_t number)
{
    const struct slot *slot = &drop->table.slots[number];

    if (slot->flags & SLOT_DELETED) {
        drop->session.mirror.reset_due = true;
        mirror_reset_if_due(drop);
    }
    return !(slot->flags & SLOT_DELETED);
}

bool mirror_is_exact(const struct popview_drop *drop)
{
    const struct table *table = &drop->table;

    if (!command_none_pending(drop) || drop->session.mirror.acknowledged != table->tally.marked)
        return false;
    for (uint32_t number = 1; number <= table->slot_count; number++) {
        popview_id id = table_id_at(table, number);
        if (table->slots[number].flags & SLOT_DELETED &&
            (id == POPVIEW_NO_ID || !table_has(table, id, POPVIEW_MARKED)))
            return false;
    }
    return true;
}

void mirror_reply(struct popview_drop *drop, const struct command *command,
                  const struct reply *reply)
{
    struct mirror *mirror = &drop->session.mirror;

    if (command->kind == COMMAND_VERIFY) {
        mirror->read_only = reply->part == REPLY_ACCEPTED;
        return;
    }
    if (command->kind == COMMAND_RSET) {
        if (reply->part == REPLY_ACCEPTED)
            return;
        drop->lore.reset_refused = true;
        drop_fail(drop, POPVIEW_ERROR_REFUSED, &reply->text,
                  _("The server refused to undo the marks (RSET), so the connection was closed."));
        return;
    }
    mirror->unanswered--;
    if (reply->part == REPLY_ACCEPTED) {
        /* ACKD is answered alike without write access, so the first one is checked. */
        if (mirror->acknowledged++ == 0 && drop_is_pop2(drop))
            command_add_plain(drop, COMMAND_VERIFY, command->number);
        return;
    }
    drop->table.slots[command->number].flags &= ~(uint32_t)SLOT_DELETED;
    popview_id id = table_id_at(&drop->table, command->number);
    if (id != POPVIEW_NO_ID)
        marks_refuse(drop, id, reply->text);
}
