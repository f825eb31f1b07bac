#include "drop/table.h"

#include "drop/digest.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void table_free(struct table *table)
{
    free(table->messages);
    buffer_free(&table->uids);
    free(table->slots);
    free(table->buckets);
    free(table->order);
}

/* Adds a message to the tally, or with a weight of -1 takes it out. */
static void weigh(struct tally *tally, const struct message *message, int weight)
{
    if (message->flags & POPVIEW_GONE)
        return;
    size_t one = (size_t)weight;
    uint64_t size = message->size == SIZE_UNKNOWN ? 0 : message->size * (uint64_t)weight;

    tally->live += one;
    tally->size += size;
    if (message->flags & MESSAGE_SETTLED)
        tally->settled += one;
    if (message->flags & MESSAGE_WANTED)
        tally->wanted += one;
    if (message->flags & POPVIEW_MARKED) {
        tally->marked += one;
        tally->marked_size += size;
    }
}

static size_t grown(size_t capacity)
{
    return capacity + capacity / 2 + 16;
}

popview_id table_add(struct table *table)
{
    if (table->count == POPVIEW_NO_ID)
        return POPVIEW_NO_ID;
    if (table->count == table->capacity) {
        size_t capacity = grown(table->capacity);
        struct message *messages = realloc(table->messages, capacity * sizeof *messages);
        if (!messages)
            return POPVIEW_NO_ID;
        table->messages = messages;
        table->capacity = capacity;
    }
    table->messages[table->count] =
        (struct message){.size = SIZE_UNKNOWN, .flags = MESSAGE_UNPLACED};
    table->tally.live++;
    return (popview_id)table->count++;
}

void table_change(struct table *table, popview_id id, uint32_t set, uint32_t clear)
{
    struct message *message = &table->messages[id];

    weigh(&table->tally, message, -1);
    message->flags = (message->flags & ~clear) | set;
    weigh(&table->tally, message, 1);
}

void table_set_size(struct table *table, popview_id id, uint32_t size)
{
    struct message *message = &table->messages[id];

    weigh(&table->tally, message, -1);
    message->size = size;
    weigh(&table->tally, message, 1);
}

bool table_set_uid(struct table *table, popview_id id, struct slice uid)
{
    size_t offset = buffer_length(&table->uids) + 1;

    if (uid.length == 0)
        return true;
    char *room = offset < UINT32_MAX ? buffer_reserve(&table->uids, uid.length + 2) : NULL;
    if (!room)
        return false;
    room[0] = (char)uid.length;
    memcpy(room + 1, uid.data, uid.length);
    room[uid.length + 1] = '\0';
    buffer_commit(&table->uids, uid.length + 2);
    table->messages[id].uid_offset = (uint32_t)offset;
    return true;
}

struct slice table_uid(const struct table *table, popview_id id)
{
    uint32_t offset = table->messages[id].uid_offset;

    if (offset == 0)
        return (struct slice){"", 0};
    const char *uid = buffer_data(&table->uids) + offset;
    return (struct slice){uid, (unsigned char)uid[-1]};
}

struct slice table_fit_uid(struct slice uid, char room[UID_LIMIT])
{
    char digest[17];
    size_t kept = UID_LIMIT - (sizeof digest - 1);

    if (uid.length <= UID_LIMIT)
        return uid;
    snprintf(digest, sizeof digest, "%016" PRIx64, digest_bytes(0, uid));
    memcpy(room, uid.data, kept);
    memcpy(room + kept, digest, sizeof digest - 1);
    return (struct slice){room, UID_LIMIT};
}

uint32_t table_fit_size(uint64_t size)
{
    return size < SIZE_UNKNOWN ? (uint32_t)size : SIZE_UNKNOWN;
}

bool table_renumber(struct table *table, uint32_t count)
{
    size_t bucket_count = 16;

    while (bucket_count < count || bucket_count < table->tally.live)
        bucket_count *= 2;
    popview_id *buckets = malloc(bucket_count * sizeof *buckets);
    struct slot *slots =
        buckets ? realloc(table->slots, ((size_t)count + 1) * sizeof *slots) : NULL;
    if (!slots) {
        free(buckets);
        return false;
    }
    for (size_t i = 0; i < bucket_count; i++)
        buckets[i] = POPVIEW_NO_ID;
    free(table->buckets);
    table->buckets = buckets;
    table->bucket_mask = bucket_count - 1;

    table->slots = slots;
    for (uint32_t number = 1; number <= count; number++) {
        popview_id before = number <= table->slot_count ? slots[number].id : POPVIEW_NO_ID;
        slots[number] = (struct slot){.id = before, .size = SIZE_UNKNOWN};
    }
    table->slot_count = count;
    return true;
}

popview_id table_id_at(const struct table *table, uint32_t number)
{
    const struct slot *slot = &table->slots[number];

    return slot->flags & SLOT_BOUND ? slot->id : POPVIEW_NO_ID;
}

static popview_id *bucket_of(const struct table *table, struct slice uid, uint64_t digest)
{
    return &table->buckets[(uid.length ? digest_bytes(0, uid) : digest) & table->bucket_mask];
}

void table_index(struct table *table, popview_id id)
{
    popview_id *bucket = bucket_of(table, table_uid(table, id), table->messages[id].digest);

    table->messages[id].next_alike = *bucket;
    *bucket = id;
}

void table_find(const struct table *table, struct slice uid, uint64_t digest, struct alike *alike)
{
    popview_id id = *bucket_of(table, uid, digest);

    alike->count = 0;
    for (; id != POPVIEW_NO_ID && alike->count < ALIKE_LIMIT; id = table->messages[id].next_alike) {
        struct slice other = table_uid(table, id);
        if (other.length == uid.length && memcmp(other.data, uid.data, uid.length) == 0 &&
            (uid.length > 0 || table->messages[id].digest == digest) &&
            !table_has(table, id, POPVIEW_GONE))
            alike->ids[alike->count++] = id;
    }
    alike->more = id != POPVIEW_NO_ID;
}

bool table_place_last(struct table *table, popview_id id)
{
    if (table->order_count == table->order_capacity) {
        size_t capacity = grown(table->order_capacity);
        popview_id *order = realloc(table->order, capacity * sizeof *order);
        if (!order)
            return false;
        table->order = order;
        table->order_capacity = capacity;
    }
    table->order[table->order_count++] = id;
    table_change(table, id, 0, MESSAGE_UNPLACED);
    return true;
}

/* Appends the messages with numbers from *next up to last: all of them, or just the UNPLACED. */
static void place_numbers(struct table *table, uint32_t *next, uint32_t last, bool all)
{
    for (; *next <= last; ++*next) {
        popview_id id = table_id_at(table, *next);
        if (id != POPVIEW_NO_ID && !table_has(table, id, POPVIEW_GONE) &&
            (all || table_has(table, id, MESSAGE_UNPLACED))) {
            table->order[table->order_count++] = id;
            table->messages[id].flags &= ~(uint32_t)MESSAGE_UNPLACED;
        }
    }
}

bool table_reorder(struct table *table, bool all_confirmed)
{
    popview_id *order = malloc((table->tally.live + 1) * sizeof *order);
    popview_id *old = table->order;
    size_t old_count = all_confirmed ? 0 : table->order_count;
    uint32_t next = 1;

    if (!order)
        return false;
    table->order = order;
    table->order_count = 0;
    table->order_capacity = table->tally.live + 1;
    for (size_t i = 0; i < old_count; i++) {
        if (table_has(table, old[i], POPVIEW_GONE))
            continue;
        place_numbers(table, &next, table->messages[old[i]].number, false);
        order[table->order_count++] = old[i];
    }
    place_numbers(table, &next, table->slot_count, all_confirmed);
    free(old);
    return true;
}
