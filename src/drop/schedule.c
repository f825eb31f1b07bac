#include "drop/schedule.h"

#include "drop/heads.h"
#include "drop/mirror.h"
#include "drop/reconcile.h"
#include "drop/survey.h"
#include "drop/transfer.h"

#include <string.h>

enum {
    /* Without TOP, a preview takes the whole message. */
    LARGEST_RETRIEVED_PREVIEW = 64 * 1024,
    /* How many wishes that are not fulfilled yet are looked at in one turn. */
    LOOK_AHEAD = 512
};

static size_t wish_count(const struct popview_drop *drop)
{
    return buffer_length(&drop->wish) / sizeof(popview_id);
}

static popview_id wish_at(const struct popview_drop *drop, size_t index)
{
    popview_id id;

    memcpy(&id, buffer_data(&drop->wish) + index * sizeof id, sizeof id);
    return id;
}

static void preview_without_top(struct popview_drop *drop, popview_id id)
{
    const struct message *message = &drop->table.messages[id];

    survey_ask(drop, message->number, false);
    if (!(drop->table.slots[message->number].flags & SLOT_IDENTIFIED))
        return;
    if (message->size > LARGEST_RETRIEVED_PREVIEW && !drop->options.list_by_retr) {
        table_change(&drop->table, id, POPVIEW_OVERSIZED, MESSAGE_WANTED);
        drop_emit_id(drop, POPVIEW_EVENT_MESSAGE, id);
    } else if (mirror_uncover(drop, message->number)) {
        heads_ask_preview(drop, message->number);
    }
}

static void preview(struct popview_drop *drop, popview_id id)
{
    uint32_t number = drop->table.messages[id].number;

    if (table_has(&drop->table, id, POPVIEW_REFUSED)) {
        table_change(&drop->table, id, 0, MESSAGE_WANTED);
    } else if (number == 0) {
        number = reconcile_guess(drop, id);
        if (number)
            survey_ask(drop, number, false);
    } else if (!drop_may_have_top(drop)) {
        preview_without_top(drop, id);
    } else if (mirror_uncover(drop, number)) {
        /* When each command costs a round trip, the screen fills first. But a cut loses rows
         * without a UID, so that is risked only once. */
        if (drop_pipelines(drop) || drop->logins > 1)
            survey_ask(drop, number, false);
        heads_ask_preview(drop, number);
    }
}

static void schedule_wishes(struct popview_drop *drop)
{
    unsigned open = 0;

    for (size_t i = drop->wish_done; i < wish_count(drop) && open < LOOK_AHEAD; i++) {
        popview_id id = wish_at(drop, i);
        if (!table_has(&drop->table, id, MESSAGE_WANTED)) {
            drop->wish_done += i == drop->wish_done;
        } else if (command_has_screen_room(drop)) {
            preview(drop, id);
            open += table_has(&drop->table, id, MESSAGE_WANTED);
        } else {
            return;
        }
    }
}

static bool identify(struct popview_drop *drop, uint32_t number)
{
    survey_ask(drop, number, false);
    return true;
}

static bool list(struct popview_drop *drop, uint32_t number)
{
    const struct slot *slot = &drop->table.slots[number];

    if (slot->flags & SLOT_DOUBTFUL) {
        if (drop_may_have_top(drop))
            heads_ask(drop, number);
        else
            reconcile_without_headers(drop, number);
    } else if (slot->flags & SLOT_BOUND && drop_lists_unasked(drop) && !drop->commit.active &&
               !table_has(&drop->table, slot->id, MESSAGE_SETTLED)) {
        if (!mirror_uncover(drop, number))
            return false;
        survey_ask(drop, number, false);
        heads_ask(drop, number);
    }
    return true;
}

/* Visits numbers from the top while there is room. visit returns false to stay on its number. */
static void serve(struct popview_drop *drop, struct span *span,
                  bool (*visit)(struct popview_drop *, uint32_t))
{
    while (span->high > 0 && command_has_room(drop)) {
        uint32_t number = span->high;
        span->high = number > span->low ? number - 1 : 0;
        if (!visit(drop, number)) {
            span_add(span, number);
            return;
        }
    }
}

static void schedule_background(struct popview_drop *drop)
{
    struct session *session = &drop->session;

    /* Rows are missing or unconfirmed until their UIDs are known; otherwise those can wait. */
    if (session->survey.searching)
        serve(drop, &session->to_identify, identify);
    serve(drop, &session->to_list, list);
    if (!drop->commit.active || session->survey.singly_refused)
        serve(drop, &session->to_identify, identify);
}

void schedule_commands(struct popview_drop *drop)
{
    struct session *session = &drop->session;

    if (session->top_probes > 0 || transfers_await_confirmation(drop))
        return;
    if (drop_pipelines(drop) && survey_is_small(drop) && drop->table.slot_count > 0)
        survey_ask(drop, 1, false);
    mirror_reset_if_due(drop);
    transfers_schedule(drop, false);
    if (!drop->commit.active)
        schedule_wishes(drop);
    transfers_schedule(drop, true);

    /* A message that is about to be retrieved would only have its DELE undone again. */
    if (!drop->transfers.urgent.first && !drop->transfers.bulk.first &&
        !(drop->commit.active && drop_is_tainted(drop)))
        serve(drop, &session->to_mirror, mirror_advance);
    mirror_reset_if_due(drop);
    schedule_background(drop);
}

bool popview_drop_want(struct popview_drop *drop, const popview_id *ids, size_t count)
{
    struct buffer wish = {0};

    for (size_t i = 0; i < count; i++) {
        if (drop_has_message(drop, ids[i]) && !buffer_append(&wish, &ids[i], sizeof *ids)) {
            buffer_free(&wish);
            return false;
        }
    }
    for (size_t i = 0; i < wish_count(drop); i++)
        table_change(&drop->table, wish_at(drop, i), 0, MESSAGE_WANTED);
    buffer_free(&drop->wish);
    drop->wish = wish;
    drop->wish_done = 0;
    for (size_t i = 0; i < wish_count(drop); i++)
        if (!table_has(&drop->table, wish_at(drop, i), POPVIEW_REFUSED | POPVIEW_OVERSIZED))
            table_change(&drop->table, wish_at(drop, i), MESSAGE_WANTED, 0);
    if (drop->table.tally.wanted > 0)
        drop->wake = drop->stirred = true;
    return true;
}

void popview_drop_deepen(struct popview_drop *drop, popview_id id)
{
    if (drop_has_message(drop, id))
        table_change(&drop->table, id, MESSAGE_DEEP, 0);
}
