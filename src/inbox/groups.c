#include "inbox/groups.h"

#include "inbox/core.h"
#include "inbox/filter.h"
#include "text/fold.h"

static void group_free(void *data)
{
    struct group *group = data;
    g_free(group->name);
    g_free(group->address);
    g_array_unref(group->ids);
    g_free(group);
}

static int compare_groups(const void *a, const void *b, void *rank)
{
    const struct group *left = *(struct group *const *)a, *right = *(struct group *const *)b;
    int by_size = (left->size < right->size) - (left->size > right->size);
    int by_count = (left->ids->len < right->ids->len) - (left->ids->len > right->ids->len);
    if (*(const enum group_rank *)rank == GROUPS_BY_SIZE)
        return by_size ? by_size : by_count;
    return by_count ? by_count : by_size;
}

/* A group is named after its newest message. */
static struct group *group_for(const struct inbox_row *row, GHashTable *by_key, GPtrArray *groups)
{
    bool is_list = *row->list_id != '\0';
    const char *address = is_list ? row->list_id : row->from_addr;
    g_autofree char *folded = text_fold(address);
    g_autofree char *key = g_strconcat(is_list ? "L" : "S", folded, NULL);
    struct group *group = g_hash_table_lookup(by_key, key);
    if (group)
        return group;
    group = g_new(struct group, 1);
    *group = (struct group){is_list, g_strdup(is_list ? row->list_name : row->from_name),
                            g_strdup(address), .ids = ids_new()};
    g_hash_table_insert(by_key, g_steal_pointer(&key), group);
    g_ptr_array_add(groups, group);
    return group;
}

GPtrArray *groups_rank(const struct inbox *inbox, enum group_rank rank)
{
    size_t count;
    const popview_id *order = inbox_messages(inbox, &count);
    g_autoptr(GHashTable) by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GPtrArray *groups = g_ptr_array_new_with_free_func(group_free);
    for (size_t i = count; i > 0; i--) {
        struct inbox_row row = inbox_row(inbox, order[i - 1]);
        if (!row.listed)
            continue;
        struct group *group = group_for(&row, by_key, groups);
        g_array_append_val(group->ids, row.id);
        group->size += row.size == POPVIEW_SIZE_UNKNOWN ? 0 : row.size;
        group->marked_count += row.marked;
    }
    g_ptr_array_sort_with_data(groups, compare_groups, &rank);
    return groups;
}

char *group_filter(const struct group *group)
{
    g_autofree char *quoted = filter_quote(group->address);
    return g_strdup_printf(group->is_list ? "list:=%s" : "from:=%s -is:list", quoted);
}
