/* Making and freeing a drop, its settings, and what can be read from it. */
#include "base/clock.h"
#include "drop/session.h"
#include "drop/transfer.h"
#include "net/link.h"
#include "proto/sasl.h"

#include <stdlib.h>
#include <string.h>

enum {
    REMEMBERED_FLAGS = POPVIEW_MARKED | POPVIEW_LISTED | POPVIEW_IN_DOUBT | POPVIEW_AMBIGUOUS,
    /* First guesses, which the replies correct. */
    HEADER_COST = 3000,
    PREVIEW_COST = 5000
};

struct popview_drop *popview_drop_new(const struct popview_server *server,
                                      popview_event_fn *on_event, void *context)
{
    struct popview_drop *drop = calloc(1, sizeof *drop);

    if (!drop)
        return NULL;
    drop->server = server_copy(server);
    if (!drop->server) {
        free(drop);
        return NULL;
    }
    drop->on_event = on_event;
    drop->context = context;
    drop->password.secret = true;
    drop->wake = drop->stirred = true;
    drop->options = (struct options){.list_all = true,
                                     .pipelining = true,
                                     .reconnect = true,
                                     .preview_lines = 40,
                                     .refresh_seconds = 300,
                                     .release_seconds = 60};
    drop->lore.offer = POP3_NO_CAPABILITIES;
    drop->lore.header_cost = HEADER_COST;
    drop->lore.preview_cost = PREVIEW_COST;
    return drop;
}

void popview_drop_free(struct popview_drop *drop)
{
    if (!drop)
        return;
    session_close(drop);
    link_close(drop->closed_link);
    transfers_free(drop);
    table_free(&drop->table);
    buffer_free(&drop->wish);
    buffer_free(&drop->password);
    buffer_free(&drop->lore.offer_text);
    free(drop->folder);
    popview_server_free(drop->server);
    free(drop);
}

void popview_drop_set_option(struct popview_drop *drop, enum popview_option option, unsigned value)
{
    struct options *options = &drop->options;

    switch (option) {
    case POPVIEW_OPTION_LIST_ALL:
        options->list_all = value;
        break;
    case POPVIEW_OPTION_LIST_BY_RETR:
        options->list_by_retr = value;
        break;
    case POPVIEW_OPTION_PREVIEW_LINES:
        options->preview_lines = value;
        break;
    case POPVIEW_OPTION_READ_WITH:
        options->read_with = (enum popview_read_with)value;
        break;
    case POPVIEW_OPTION_DEFER_DELETES:
        options->defer_deletes = value;
        break;
    case POPVIEW_OPTION_PIPELINING:
        options->pipelining = value;
        break;
    case POPVIEW_OPTION_PIPELINING_BROKEN:
        drop->lore.pipelining_avoided = drop->lore.pipelining_broken = value;
        break;
    case POPVIEW_OPTION_RECONNECT:
        options->reconnect = value;
        break;
    case POPVIEW_OPTION_REFRESH_SECONDS:
        options->refresh_seconds = value;
        break;
    case POPVIEW_OPTION_RELEASE_SECONDS:
        options->release_seconds = value;
        break;
    }
    if (drop->session.phase == PHASE_ONLINE)
        drop->session.to_list = drop->session.to_mirror = span_all(drop);
    drop->wake = true;
}

bool popview_drop_set_password(struct popview_drop *drop, const char *password)
{
    struct buffer copy = {.secret = true};

    if (!buffer_append_text(&copy, password))
        return false;
    buffer_free(&drop->password);
    drop->password = copy;
    drop->has_password = drop->wake = drop->stirred = true;
    return true;
}

popview_id popview_drop_remember(struct popview_drop *drop, const struct popview_identity *identity,
                                 unsigned flags)
{
    struct table *table = &drop->table;
    char room[UID_LIMIT];
    struct slice uid = table_fit_uid((struct slice){identity->uid, identity->uid_length}, room);

    if (drop->state != POPVIEW_STATE_NEW || table->count >= MESSAGE_LIMIT)
        return POPVIEW_NO_ID;
    popview_id id = table_add(table);
    if (id == POPVIEW_NO_ID)
        return id;
    if (!table_set_uid(table, id, uid) || !table_place_last(table, id)) {
        table_change(table, id, POPVIEW_GONE, 0);
        table->count--;
        return POPVIEW_NO_ID;
    }
    table->messages[id].digest = identity->digest;
    table_set_size(table, id, table_fit_size(identity->size));
    table_change(table, id, (flags & REMEMBERED_FLAGS) | MESSAGE_EXPOSED, 0);
    return id;
}

void popview_drop_refresh(struct popview_drop *drop)
{
    for (popview_id id = 0; id < drop->table.count; id++)
        drop->table.messages[id].flags &= ~(uint32_t)MESSAGE_BROKEN;
    drop->refresh_asked = drop->hurry = drop->wake = drop->stirred = true;
}

void popview_drop_close(struct popview_drop *drop)
{
    popview_drop_cancel_commit(drop);
    drop->close_asked = drop->wake = true;
}

/* FOLD would commit, so it is only ever sent at the start of a connection. */
bool popview_drop_select_folder(struct popview_drop *drop, const char *name)
{
    if (!drop_is_pop2(drop) || drop->table.tally.marked > 0 || drop->commit.active ||
        strpbrk(name, "\r\n"))
        return false;
    char *folder = *name ? strdup(name) : NULL;
    if (*name && !folder)
        return false;
    free(drop->folder);
    drop->folder = folder;
    drop->folder_changed = true;
    popview_drop_refresh(drop);
    return true;
}

static unsigned ms_until(int64_t time)
{
    return (unsigned)clock_timeout(time);
}

static void describe_server(const struct popview_drop *drop, struct popview_status *status)
{
    static const struct popview_connection none = {"", 0, false, "", "", "", "", "", 0};
    const struct lore *lore = &drop->lore;
    const struct link *link = drop->session.link ? drop->session.link : drop->closed_link;

    status->connection = link ? *link_connection(link) : none;
    status->greeting = lore->greeting;
    status->capabilities = buffer_data(&lore->offer_text);
    status->implementation = lore->offer.implementation;
    status->mechanism = drop_is_pop2(drop) ? "HELO" : sasl_name(lore->mechanism);
    status->folder = drop->folder ? drop->folder : "";
    status->top = lore->top;
    status->uidl = lore->uidl;
    if (lore->offer_known || drop->logins > 0)
        status->pipelining = lore->offer.pipelining ? POPVIEW_SUPPORTED : POPVIEW_UNSUPPORTED;
    status->pipelining_broken = lore->pipelining_broken;
    status->utf8 = lore->utf8;
    status->retrieval_may_delete =
        !drop_is_pop2(drop) && (drop_may_expire_at_once(drop) || !drop_may_have_top(drop));
    status->expire_days = lore->offer.expire_days;
    status->login_delay = lore->offer.login_delay;
}

const struct popview_status *popview_drop_status(struct popview_drop *drop)
{
    const struct tally *tally = &drop->table.tally;
    bool claim_is_better = !drop->synchronized && drop->lore.claimed_size > tally->size;

    drop->status = (struct popview_status){
        .state = drop->state,
        .error = error_view(&drop->error),
        .retry_in_ms = drop->state == POPVIEW_STATE_WAITING ? ms_until(drop->retry_at) : 0,
        .synchronized = drop->synchronized,
        .committing = drop->commit.active,
        .count = tally->live,
        .listed_count = tally->settled,
        .marked_count = tally->marked,
        .total_size = claim_is_better ? drop->lore.claimed_size : tally->size,
        .marked_size = tally->marked_size,
        .listing = drop_is_listing(drop),
        .refresh_in_ms = drop->refresh_asked ? ms_until(session_next_login(drop)) : 0,
    };
    describe_server(drop, &drop->status);
    return &drop->status;
}

const popview_id *popview_drop_order(const struct popview_drop *drop, size_t *count)
{
    *count = drop->table.order_count;
    return drop->table.order;
}

struct popview_identity popview_drop_identity(const struct popview_drop *drop, popview_id id)
{
    if (id >= drop->table.count)
        return (struct popview_identity){.uid = "", .size = POPVIEW_SIZE_UNKNOWN};
    const struct message *message = &drop->table.messages[id];
    struct slice uid = table_uid(&drop->table, id);

    return (struct popview_identity){.uid = uid.data,
                                     .uid_length = uid.length,
                                     .size = message->size == SIZE_UNKNOWN ? POPVIEW_SIZE_UNKNOWN
                                                                           : message->size,
                                     .digest = message->digest};
}

unsigned popview_drop_flags(const struct popview_drop *drop, popview_id id)
{
    return id < drop->table.count ? drop->table.messages[id].flags & MESSAGE_PUBLIC : POPVIEW_GONE;
}

uint32_t popview_drop_number(const struct popview_drop *drop, popview_id id)
{
    return id < drop->table.count ? drop->table.messages[id].number : 0;
}
