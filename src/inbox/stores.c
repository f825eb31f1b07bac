/* Keeps the state and the caches in step with the inbox, a little in each turn of the loop. */
#include "config/account.h"
#include "inbox/core.h"
#include "inbox/hash.h"
#include "store/header_cache.h"
#include "store/message_cache.h"
#include "store/state.h"

enum {
    SAVES_PER_TURN = 256,
    FLUSH_DELAY_US = 200 * 1000,
    UNSAVED = ENTRY_UNSAVED_MARK | ENTRY_UNSAVED_SEEN | ENTRY_UNSAVED_ROW | ENTRY_UNSAVED_TOP |
              ENTRY_UNSAVED_DEPARTURE
};

void stores_open(struct inbox *inbox, const char *folder)
{
    const struct account *account = inbox->account;
    struct stores *stores = &inbox->stores;
    GError *error = NULL;
    *stores = (struct stores){.key = account_store_key(account, folder), .queue = ids_new()};
    stores->state =
        state_open(stores->key, inbox->mode == INBOX_READER ? STATE_READER : STATE_GUEST, &error);
    notice_failure(inbox, &error);
    stores->messages = message_cache_new(stores->key, account->cache_size);
    if (!account->cache)
        header_cache_erase(stores->key);
    if (!account->cache || !lists_headers(inbox))
        return;
    /* Another version may decode headers better, and the fallback charset changes them too. */
    g_autofree char *stamp =
        g_strconcat(RECORD_LAYOUT " " PACKAGE_VERSION " ", account->charset, NULL);
    stores->headers = header_cache_open(stores->key, stamp, &error);
    notice_failure(inbox, &error);
}

void stores_save(struct inbox *inbox, popview_id id, unsigned what)
{
    struct entry *entry = entry_of(inbox, id);
    if (entry->flags & ENTRY_OTHER_FOLDER)
        return;
    if (!inbox->stores.headers || !entry->record)
        what &= ~(unsigned)(ENTRY_UNSAVED_ROW | ENTRY_UNSAVED_TOP);
    if (what == 0)
        return;
    if (!(entry->flags & ENTRY_SAVE_QUEUED))
        g_array_append_val(inbox->stores.queue, id);
    entry->flags |= what | ENTRY_SAVE_QUEUED;
}

void stores_save_marks(struct inbox *inbox)
{
    for (popview_id id = 0; id < inbox->entries->len; id++)
        if (entry_has(inbox, id, POPVIEW_MARKED))
            stores_save(inbox, id, ENTRY_UNSAVED_MARK);
}

static enum state_mark mark_to_store(struct inbox *inbox, popview_id id)
{
    if (!entry_has(inbox, id, POPVIEW_MARKED))
        return STATE_UNMARKED;
    if (entry_has(inbox, id, POPVIEW_AMBIGUOUS))
        return STATE_AMBIGUOUS;
    if (entry_has(inbox, id, POPVIEW_IN_DOUBT) || inbox->commit.phase == COMMIT_DELETING)
        return STATE_IN_DOUBT;
    return STATE_MARKED;
}

static void flush_soon(struct stores *stores)
{
    if (!stores->flush_at)
        stores->flush_at = g_get_monotonic_time() + FLUSH_DELAY_US;
}

/* False if the row must wait: for its UID and size, or for a place. */
static bool save_row(struct inbox *inbox, popview_id id, const struct popview_identity *identity)
{
    struct stores *stores = &inbox->stores;
    struct entry *entry = entry_of(inbox, id);
    if (identity->uid_length == 0 || identity->size == POPVIEW_SIZE_UNKNOWN)
        return false;
    flush_soon(stores);
    if (entry->place == 0) {
        stores->unplaced = true;
        return false;
    }
    entry->record->flags &= (uint8_t)~RECORD_AMBIGUOUS;
    if (entry_has(inbox, id, POPVIEW_AMBIGUOUS))
        entry->record->flags |= RECORD_AMBIGUOUS;
    header_cache_put(stores->headers,
                     &(struct header_cache_row){entry->place, *identity, entry->record,
                                                record_length(entry->record)});
    GBytes *top = entry->flags & ENTRY_UNSAVED_TOP ? tops_get(inbox, id) : NULL;
    if (top)
        header_cache_put_preview(stores->headers, entry->place, g_bytes_get_data(top, NULL),
                                 g_bytes_get_size(top));
    return true;
}

static void forget(struct stores *stores, struct entry *entry,
                   const struct popview_identity *identity)
{
    state_forget(stores->state, identity);
    header_cache_remove(stores->headers, entry->place);
    message_cache_remove(stores->messages, identity);
    entry->place = 0;
    entry->flags &= ~(unsigned)UNSAVED;
    flush_soon(stores);
}

static void save(struct inbox *inbox, popview_id id)
{
    struct stores *stores = &inbox->stores;
    struct entry *entry = entry_of(inbox, id);
    struct popview_identity identity = popview_drop_identity(inbox->drop, id);
    entry->flags &= ~(unsigned)ENTRY_SAVE_QUEUED;
    if (entry_has(inbox, id, POPVIEW_GONE)) {
        forget(stores, entry, &identity);
        return;
    }
    if (entry->flags & ENTRY_UNSAVED_MARK)
        state_set_mark(stores->state, &identity, mark_to_store(inbox, id));
    if (entry->flags & ENTRY_UNSAVED_SEEN)
        state_set_read(stores->state, &identity, entry->flags & ENTRY_SEEN);
    entry->flags &= ~(unsigned)(ENTRY_UNSAVED_MARK | ENTRY_UNSAVED_SEEN);
    if (entry->flags & ENTRY_UNSAVED_ROW && save_row(inbox, id, &identity))
        entry->flags &= ~(unsigned)UNSAVED;
}

/* From the end, so that what the person just did goes before a backlog of rows. */
static void save_queued(struct inbox *inbox, size_t limit)
{
    GArray *queue = inbox->stores.queue;
    for (; queue->len > 0 && limit > 0; limit--) {
        popview_id id = id_at(queue, queue->len - 1);
        g_array_set_size(queue, queue->len - 1);
        save(inbox, id);
    }
}

static void assign_places(struct inbox *inbox)
{
    size_t count;
    const popview_id *order = inbox_messages(inbox, &count);
    g_autofree int64_t *places = g_new(int64_t, count);
    /* A departed row's place may be given away below, so it must let go of it first. */
    for (popview_id id = 0; id < inbox->entries->len; id++)
        if (entry_of(inbox, id)->flags & ENTRY_UNSAVED_DEPARTURE)
            save(inbox, id);
    for (size_t i = 0; i < count; i++)
        places[i] = entry_of(inbox, order[i])->place;
    header_cache_arrange(inbox->stores.headers, places, count);
    for (size_t i = 0; i < count; i++) {
        struct entry *entry = entry_of(inbox, order[i]);
        entry->place = places[i];
        stores_save(inbox, order[i], entry->flags & ENTRY_UNSAVED_ROW);
    }
    inbox->stores.unplaced = false;
}

struct presence {
    struct inbox *inbox;
    GArray *hashes; /* made on the first question: most runs have none */
};

static bool is_present(void *context, const struct popview_identity *identity)
{
    struct presence *presence = context;
    if (!presence->hashes) {
        size_t count;
        const popview_id *order = inbox_messages(presence->inbox, &count);
        presence->hashes = g_array_sized_new(false, false, sizeof(uint64_t), (guint)count);
        for (size_t i = 0; i < count; i++) {
            struct popview_identity each = popview_drop_identity(presence->inbox->drop, order[i]);
            uint64_t hash = hash_identity(&each);
            g_array_append_val(presence->hashes, hash);
        }
        g_array_sort(presence->hashes, hash_compare);
    }
    uint64_t wanted = hash_identity(identity);
    return g_array_binary_search(presence->hashes, &wanted, hash_compare, NULL);
}

void stores_synchronize(struct inbox *inbox)
{
    struct stores *stores = &inbox->stores;
    if (stores->headers)
        assign_places(inbox);
    flush_soon(stores);
    /* Pruning takes time in proportion to the state, so it waits for the close. */
    stores->prunable = inbox_status(inbox)->uidl == POPVIEW_SUPPORTED;
}

static void prune(struct inbox *inbox)
{
    struct presence presence = {inbox, NULL};
    state_prune(inbox->stores.state, is_present, &presence);
    if (presence.hashes)
        g_array_unref(presence.hashes);
}

void stores_process(struct inbox *inbox)
{
    struct stores *stores = &inbox->stores;
    GError *error = NULL;
    bool flush_due = stores->flush_at && stores->flush_at <= g_get_monotonic_time();
    if (flush_due && stores->unplaced)
        assign_places(inbox);
    save_queued(inbox, SAVES_PER_TURN);
    if (stores->pipelining_broken != inbox_status(inbox)->pipelining_broken) {
        stores->pipelining_broken = !stores->pipelining_broken;
        state_set_fact(stores->state, STATE_FACT_PIPELINING_BROKEN,
                       stores->pipelining_broken ? g_get_real_time() / G_USEC_PER_SEC : 0);
    }
    state_flush(stores->state, &error);
    notice_failure(inbox, &error);
    if (flush_due) {
        stores->flush_at = 0;
        header_cache_flush(stores->headers, &error);
        notice_failure(inbox, &error);
    }
}

gint64 stores_due(const struct inbox *inbox)
{
    return inbox->stores.queue->len > 0 ? 1 : inbox->stores.flush_at;
}

void stores_close(struct inbox *inbox)
{
    struct stores *stores = &inbox->stores;
    save_queued(inbox, SIZE_MAX);
    if (stores->unplaced) {
        assign_places(inbox);
        save_queued(inbox, SIZE_MAX);
    }
    if (stores->prunable && inbox_status(inbox)->synchronized)
        prune(inbox);
    state_close(stores->state);
    header_cache_close(stores->headers);
    message_cache_free(stores->messages);
    if (stores->read_keys)
        g_array_unref(stores->read_keys);
    g_array_unref(stores->queue);
    g_free(stores->key);
}
