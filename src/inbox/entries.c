/* The table of messages, by id. */
#include "inbox/core.h"
#include "inbox/hash.h"

struct entry *entry_of(const struct inbox *inbox, popview_id id)
{
    if (id >= inbox->entries->len)
        g_array_set_size(inbox->entries, id + 1);
    return (struct entry *)(void *)inbox->entries->data + id;
}

bool entry_has(const struct inbox *inbox, popview_id id, enum popview_message_flag flag)
{
    return popview_drop_flags(inbox->drop, id) & flag;
}

void entry_set_seen(struct inbox *inbox, popview_id id, bool seen)
{
    struct entry *entry = entry_of(inbox, id);
    if (seen == !!(entry->flags & ENTRY_SEEN))
        return;
    entry->flags ^= ENTRY_SEEN;
    if (entry->flags & ENTRY_PRESENT)
        inbox->unread_count = seen ? inbox->unread_count - 1 : inbox->unread_count + 1;
}

bool entry_note_identity(struct inbox *inbox, popview_id id)
{
    struct popview_identity identity = popview_drop_identity(inbox->drop, id);
    uint64_t hash = hash_add(identity.digest, identity.size);
    hash = hash_add(hash_add(hash, identity.uid_length), entry_has(inbox, id, POPVIEW_AMBIGUOUS));
    struct entry *entry = entry_of(inbox, id);
    uint32_t before = entry->known;
    entry->known = (uint32_t)hash;
    return entry->known != before;
}

void entries_follow_order(struct inbox *inbox)
{
    size_t count;
    const popview_id *order = inbox_messages(inbox, &count);
    for (popview_id id = 0; id < inbox->entries->len; id++)
        entry_of(inbox, id)->flags &= ~(unsigned)ENTRY_PRESENT;
    inbox->unread_count = 0;
    for (size_t i = 0; i < count; i++) {
        struct entry *entry = entry_of(inbox, order[i]);
        entry->rank = (uint32_t)i;
        entry->flags |= ENTRY_PRESENT;
        inbox->unread_count += !(entry->flags & ENTRY_SEEN);
    }
    inbox->order_changed = false;
}

void entries_clear(struct inbox *inbox)
{
    for (popview_id id = 0; id < inbox->entries->len; id++)
        g_free(entry_of(inbox, id)->record);
    g_array_set_size(inbox->entries, 0);
}

const popview_id *inbox_messages(const struct inbox *inbox, size_t *count)
{
    return popview_drop_order(inbox->drop, count);
}

struct inbox_row inbox_row(const struct inbox *inbox, popview_id id)
{
    const struct entry *entry = entry_of(inbox, id);
    struct popview_identity identity = popview_drop_identity(inbox->drop, id);
    unsigned flags = popview_drop_flags(inbox->drop, id);
    struct inbox_row row = {
        .id = id,
        .number = popview_drop_number(inbox->drop, id),
        .size = identity.size,
        .uid = identity.uid,
        .uid_length = identity.uid_length,
        .marked = flags & POPVIEW_MARKED || entry->flags & ENTRY_READER_MARK,
        .seen = entry->flags & ENTRY_SEEN,
        .refused = flags & POPVIEW_REFUSED,
        .oversized = flags & POPVIEW_OVERSIZED,
        .gone = flags & POPVIEW_GONE,
    };
    record_describe(entry->record, &row);
    return row;
}

size_t inbox_unread_count(const struct inbox *inbox)
{
    return inbox->unread_count;
}
