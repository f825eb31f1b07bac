#include "drop/state.h"

enum {
    /* Rebuilding the order takes time in proportion to it, so a long one is rebuilt less often. */
    MESSAGES_PER_ORDER_MS = 500
};

void drop_emit(struct popview_drop *drop, struct popview_event event)
{
    if (drop->on_event)
        drop->on_event(drop->context, &event);
}

void drop_emit_id(struct popview_drop *drop, enum popview_event_kind kind, popview_id id)
{
    drop_emit(drop, (struct popview_event){.kind = kind, .id = id});
}

void drop_set_state(struct popview_drop *drop, enum popview_state state)
{
    static const char *const names[] = {
        [POPVIEW_STATE_NEW] = "new",
        [POPVIEW_STATE_CONNECTING] = "connecting",
        [POPVIEW_STATE_NEEDS_PASSWORD] = "needs password",
        [POPVIEW_STATE_LOGGING_IN] = "logging in",
        [POPVIEW_STATE_ONLINE] = "online",
        [POPVIEW_STATE_RELEASED] = "released",
        [POPVIEW_STATE_WAITING] = "waiting",
        [POPVIEW_STATE_FAILED] = "failed",
        [POPVIEW_STATE_CLOSING] = "closing",
        [POPVIEW_STATE_CLOSED] = "closed",
    };

    if (state == drop->state)
        return;
    drop->state = state;
    server_note(drop->server, "state: %s", names[state]);
    drop_emit(drop, (struct popview_event){.kind = POPVIEW_EVENT_STATE});
}

void drop_publish_order(struct popview_drop *drop)
{
    if (!table_reorder(&drop->table, drop->synchronized)) {
        drop->order_changed = true;
        drop->order_due = drop->now + 1000;
        if (drop->session.link)
            drop_fail_memory(drop);
        return;
    }
    drop->order_changed = false;
    drop->order_due = drop->now + (int64_t)(drop->table.order_count / MESSAGES_PER_ORDER_MS);
    drop_emit(drop, (struct popview_event){.kind = POPVIEW_EVENT_ORDER});
}

void drop_fail(struct popview_drop *drop, enum popview_error_kind kind, const struct slice *words,
               const char *explanation)
{
    if (drop_failed(drop))
        return;
    error_set(&drop->session.fault, kind, "%s", explanation);
    if (words)
        error_set_words(&drop->session.fault, words->data, words->length);
}

void drop_fail_memory(struct popview_drop *drop)
{
    if (!drop_failed(drop))
        error_set_memory(&drop->session.fault);
}

bool drop_pipelines(const struct popview_drop *drop)
{
    return drop->options.pipelining && drop->lore.offer.pipelining &&
           !drop->lore.pipelining_avoided;
}

bool drop_may_expire_at_once(const struct popview_drop *drop)
{
    return drop->lore.offer.expire_days == 0 || drop->lore.offer_avoided;
}

bool drop_is_tainted(const struct popview_drop *drop)
{
    /* In POP2 the acknowledgment of each message says whether to keep it. */
    return drop->session.retrieved && !drop_is_pop2(drop) &&
           (drop_may_expire_at_once(drop) || !drop->lore.top_proven);
}

bool drop_lists_unasked(const struct popview_drop *drop)
{
    return drop->options.list_all && (drop_may_have_top(drop) || drop->options.list_by_retr);
}

bool drop_is_listing(const struct popview_drop *drop)
{
    const struct tally *tally = &drop->table.tally;

    return !drop->synchronized || (drop_lists_unasked(drop) && tally->settled < tally->live);
}

bool drop_has_message(const struct popview_drop *drop, popview_id id)
{
    return id < drop->table.count && !table_has(&drop->table, id, POPVIEW_GONE);
}

void span_add(struct span *span, uint32_t number)
{
    if (span->high == 0 || number < span->low)
        span->low = number;
    if (number > span->high)
        span->high = number;
}

struct span span_all(const struct popview_drop *drop)
{
    return (struct span){1, drop->table.slot_count};
}
