#include "inbox/twins.h"

#include "inbox/core.h"
#include "inbox/hash.h"

struct twins {
    size_t id_count;
    struct twin by_id[];
};

struct member {
    uint64_t hash;
    popview_id id;
};

struct twins *twins_new(const struct inbox *inbox)
{
    size_t count;
    const popview_id *order = inbox_messages(inbox, &count);
    g_autoptr(GArray) sorted = g_array_sized_new(false, false, sizeof(struct member), (guint)count);
    for (size_t i = 0; i < count; i++) {
        struct popview_identity identity = popview_drop_identity(inbox->drop, order[i]);
        struct member member = {hash_identity(&identity), order[i]};
        g_array_append_val(sorted, member);
    }
    g_array_sort(sorted, hash_compare); /* stable, so twins stay oldest first */

    const struct member *members = (const void *)sorted->data;
    struct twins *twins = g_malloc0(sizeof *twins + inbox->entries->len * sizeof(struct twin));
    twins->id_count = inbox->entries->len;
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && members[end].hash == members[start].hash)
            end++;
        for (size_t i = start; i < end; i++)
            twins->by_id[members[i].id] =
                (struct twin){(unsigned)(i - start), (unsigned)(end - start)};
    }
    return twins;
}

void twins_free(struct twins *twins)
{
    g_free(twins);
}

struct twin twins_find(const struct twins *twins, popview_id id)
{
    return id < twins->id_count ? twins->by_id[id] : (struct twin){0, 1};
}

bool twins_exist(const struct inbox *inbox)
{
    struct twins *twins = twins_new(inbox);
    bool found = false;
    for (size_t id = 0; id < twins->id_count && !found; id++)
        found = twins->by_id[id].count > 1;
    twins_free(twins);
    return found;
}
