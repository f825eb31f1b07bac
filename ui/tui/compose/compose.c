#include "tui/compose/compose.h"

#include "base/i18n.h"
#include "config/account.h"
#include "outbox/item.h"
#include "tui/compose/courier.h"
#include "tui/compose/drafts_view.h"
#include "tui/compose/starter.h"
#include "tui/frame/frame.h"

struct compose {
    struct frame *frame;
    struct courier *courier;
    struct starter *starter;
};

static void offer_drafts(struct frame *frame)
{
    g_autoptr(GPtrArray) items = outbox_list();
    size_t count = 0;
    bool troubled = false;
    for (unsigned i = 0; i < items->len; i++) {
        const struct outbox_item *item = items->pdata[i];
        if (!outbox_item_is_busy(item)) {
            count++;
            troubled = troubled || item->state != OUTBOX_POSTPONED;
        }
    }
    if (count > 0)
        frame_say(frame, troubled ? MESSAGE_WARNING : MESSAGE_INFO,
                  P_("%zu draft is waiting. Press %s to see it.",
                     "%zu drafts are waiting. Press %s to see them.", count),
                  count, frame_key_name(frame, CONTEXT_LIST, ACTION_DRAFTS));
}

struct compose *compose_new(struct frame *frame, struct inbox *inbox)
{
    struct compose *compose = g_new(struct compose, 1);
    compose->frame = frame;
    compose->courier = courier_new(frame, inbox);
    compose->starter = starter_new(frame, inbox, compose->courier);
    offer_drafts(frame);
    return compose;
}

void compose_free(struct compose *compose)
{
    if (!compose)
        return;
    starter_free(compose->starter);
    courier_free(compose->courier);
    g_free(compose);
}

void compose_act(struct compose *compose, enum action action, popview_id id)
{
    g_autoptr(GError) error = NULL;
    if (action == ACTION_DRAFTS) {
        courier_acknowledge(compose->courier);
        drafts_view_open(compose->frame, compose->courier);
    } else if (!account_check(courier_account(compose->courier), ACCOUNT_SENDING, &error)) {
        frame_say(compose->frame, MESSAGE_ERROR, "%s", error->message);
    } else if (action == ACTION_COMPOSE || id != POPVIEW_NO_ID) {
        starter_begin(compose->starter, action, id);
    }
}

bool compose_cancel(struct compose *compose)
{
    return starter_cancel(compose->starter) || courier_cancel(compose->courier);
}

bool compose_is_sending(const struct compose *compose)
{
    return courier_count(compose->courier) > 0;
}

void compose_status(struct compose *compose, struct bar *bar)
{
    starter_status(compose->starter, bar);
    courier_status(compose->courier, bar);
}
