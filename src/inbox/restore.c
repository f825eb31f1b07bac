/* Brings back what earlier runs stored: rows, marks and read flags. */
#include <string.h>

#include "base/i18n.h"
#include "inbox/core.h"
#include "inbox/hash.h"
#include "store/header_cache.h"
#include "store/identity.h"
#include "store/state.h"

/* ---- Read flags ---- */

/* A sorted array of these answers faster than the database, which matters 100,000 times over. */
struct read_key {
    uint64_t hash;
    uint64_t digest;
};

static void add_read_key(void *keys, const struct popview_identity *identity)
{
    struct read_key key = {hash_identity(identity), identity->digest};
    g_array_append_val((GArray *)keys, key);
}

static bool was_read(struct stores *stores, const struct popview_identity *identity)
{
    if (!stores->read_keys) {
        stores->read_keys = g_array_new(false, false, sizeof(struct read_key));
        state_each_read(stores->state, add_read_key, stores->read_keys);
        g_array_sort(stores->read_keys, hash_compare);
    }
    struct read_key wanted = {hash_identity(identity), identity->digest};
    guint index;
    if (!g_array_binary_search(stores->read_keys, &wanted, hash_compare, &index))
        return false;
    if (wanted.digest == g_array_index(stores->read_keys, struct read_key, index).digest)
        return true;
    return state_is_read(stores->state, identity);
}

void restore_flags(struct inbox *inbox, popview_id id)
{
    struct entry *entry = entry_of(inbox, id);
    struct popview_identity identity = popview_drop_identity(inbox->drop, id);
    bool usable = identity_is_usable(&identity);
    if (!(entry->flags & ENTRY_SEEN_CHOSEN))
        entry_set_seen(inbox, id,
                       (entry->record && entry->record->flags & RECORD_SEEN) ||
                           entry_has(inbox, id, POPVIEW_ACCESSED) ||
                           (usable && was_read(&inbox->stores, &identity)));
    entry->flags &= ~(unsigned)ENTRY_READER_MARK;
    if (inbox->stores.has_reader_marks && usable &&
        state_mark(inbox->stores.state, &identity) != STATE_UNMARKED)
        entry->flags |= ENTRY_READER_MARK;
}

/* ---- Rows and marks ---- */

struct stored_mark {
    struct popview_identity identity;
    enum state_mark kind;
    unsigned matching_rows;
    bool restored;
    struct stored_mark *same_hash;
    char uid[];
};

struct restoration {
    struct inbox *inbox;
    GPtrArray *marks;    /* owns them */
    GHashTable *by_hash; /* to the first of a chain */
    size_t restored;
};

static void *hash_key(const struct popview_identity *identity)
{
    return GSIZE_TO_POINTER(hash_identity(identity)); // NOLINT(performance-no-int-to-ptr)
}

static void add_mark(void *context, const struct popview_identity *identity, enum state_mark kind)
{
    struct restoration *restoration = context;
    struct stored_mark *mark = g_malloc0(sizeof *mark + identity->uid_length);
    if (identity->uid_length > 0)
        memcpy(mark->uid, identity->uid, identity->uid_length);
    mark->identity = *identity;
    mark->identity.uid = mark->uid;
    mark->kind = kind;
    mark->same_hash = g_hash_table_lookup(restoration->by_hash, hash_key(identity));
    g_hash_table_insert(restoration->by_hash, hash_key(identity), mark);
    g_ptr_array_add(restoration->marks, mark);
}

static struct stored_mark *find_mark(const struct restoration *restoration,
                                     const struct popview_identity *identity)
{
    struct stored_mark *mark = g_hash_table_lookup(restoration->by_hash, hash_key(identity));
    while (mark && (mark->restored || !identity_matches(&mark->identity, identity)))
        mark = mark->same_hash;
    return mark;
}

static void count_match(void *context, const struct header_cache_row *row)
{
    struct stored_mark *mark = find_mark(context, &row->identity);
    if (mark)
        mark->matching_rows++;
}

/* A mark that fits two rows is handed over as ambiguous, so the engine drops it and says why. */
static unsigned claim(struct restoration *restoration, struct stored_mark *mark)
{
    mark->restored = true;
    restoration->restored++;
    return POPVIEW_MARKED | (mark->kind == STATE_IN_DOUBT ? POPVIEW_IN_DOUBT : 0) |
           (mark->kind == STATE_AMBIGUOUS || mark->matching_rows > 1 ? POPVIEW_AMBIGUOUS : 0);
}

static void restore_row(void *context, const struct header_cache_row *row)
{
    struct restoration *restoration = context;
    struct inbox *inbox = restoration->inbox;
    struct record *record = record_from_bytes(row->summary, row->summary_length);
    if (!record)
        return;
    struct stored_mark *mark =
        restoration->marks->len > 0 ? find_mark(restoration, &row->identity) : NULL;
    unsigned flags = POPVIEW_LISTED | (mark ? claim(restoration, mark) : 0) |
                     (record->flags & RECORD_AMBIGUOUS ? POPVIEW_AMBIGUOUS : 0);
    /* The engine is to prove the message that was marked, whatever a later run has cached. */
    struct popview_identity identity = row->identity;
    if (mark && mark->identity.size != POPVIEW_SIZE_UNKNOWN)
        identity.size = mark->identity.size;
    popview_id id = popview_drop_remember(inbox->drop, &identity, flags);
    if (id == POPVIEW_NO_ID) {
        g_free(record);
        return;
    }
    *entry_of(inbox, id) = (struct entry){.record = record, .place = row->place};
    entry_note_identity(inbox, id);
    restore_flags(inbox, id);
}

static void restore_uncached_marks(struct restoration *restoration)
{
    struct inbox *inbox = restoration->inbox;
    for (size_t i = 0; i < restoration->marks->len; i++) {
        struct stored_mark *mark = restoration->marks->pdata[i];
        if (mark->restored)
            continue;
        popview_id id =
            popview_drop_remember(inbox->drop, &mark->identity, claim(restoration, mark));
        if (id != POPVIEW_NO_ID)
            restore_flags(inbox, id);
    }
    size_t count = restoration->restored;
    if (count > 0)
        notice_add(inbox, INBOX_NOTICE_INFO,
                   P_("%zu mark from last time is restored.",
                      "%zu marks from last time are restored.", count),
                   count);
}

void restore_messages(struct inbox *inbox, size_t limit)
{
    g_autoptr(GPtrArray) marks = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) by_hash = g_hash_table_new(NULL, NULL);
    struct restoration restoration = {inbox, marks, by_hash, 0};
    if (limit == 0)
        return;
    state_each_mark(inbox->stores.state, add_mark, &restoration);
    if (inbox->mode != INBOX_READER) {
        inbox->stores.has_reader_marks = marks->len > 0;
        g_hash_table_remove_all(by_hash);
        g_ptr_array_set_size(marks, 0);
    }
    if (marks->len > 0)
        header_cache_load(inbox->stores.headers, limit, count_match, &restoration);
    header_cache_load(inbox->stores.headers, limit, restore_row, &restoration);
    if (limit == SIZE_MAX)
        restore_uncached_marks(&restoration);
}
