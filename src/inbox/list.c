/* Which rows the list shows, and in what order. */
#include "inbox/list.h"

#include "inbox/core.h"
#include "inbox/filter.h"
#include "inbox/sort.h"
#include "inbox/threads.h"

enum {
    SHORTEST_PAUSE_US = 100 * 1000,
    LONGEST_PAUSE_US = 2000 * 1000,
    /* While rows pour in, rebuilding takes one part in this many of the time. */
    REBUILD_SHARE = 100
};

void listing_init(struct listing *listing)
{
    *listing = (struct listing){
        .sorted = ids_new(),
        .shown = ids_new(),
        .threads = g_array_new(false, false, sizeof(struct list_thread)),
    };
}

void listing_clear(struct listing *listing)
{
    filter_free(listing->filter);
    g_array_unref(listing->sorted);
    g_array_unref(listing->shown);
    g_array_unref(listing->threads);
}

/* True if the row newly passes the filter. */
static bool test_row(struct inbox *inbox, popview_id id)
{
    struct entry *entry = entry_of(inbox, id);
    if (!inbox->listing.filter || entry->flags & ENTRY_MATCHES)
        return false;
    struct inbox_row row = inbox_row(inbox, id);
    if (!filter_matches(inbox->listing.filter, &row))
        return false;
    entry->flags |= ENTRY_MATCHES;
    return true;
}

void listing_reconsider(struct inbox *inbox, popview_id id)
{
    struct listing *listing = &inbox->listing;
    bool joined = test_row(inbox, id);
    entry_of(inbox, id)->flags &= ~(unsigned)ENTRY_SORTED;
    bool may_move = listing->order.threads || listing->order.sort != LIST_SORT_ARRIVAL;
    if ((joined || may_move) && !listing->rebuild_at)
        listing->rebuild_at = g_get_monotonic_time() + CLAMP(listing->rebuild_cost * REBUILD_SHARE,
                                                             SHORTEST_PAUSE_US, LONGEST_PAUSE_US);
}

GArray *list_matches(const struct inbox *inbox)
{
    const struct listing *listing = &inbox->listing;
    if (!listing->filter)
        return g_array_copy(listing->sorted);
    GArray *matches = ids_new();
    for (size_t i = 0; i < listing->sorted->len; i++) {
        popview_id id = id_at(listing->sorted, i);
        if (entry_of(inbox, id)->flags & ENTRY_SHOWN)
            g_array_append_val(matches, id);
    }
    return matches;
}

void listing_rebuild(struct inbox *inbox)
{
    struct listing *listing = &inbox->listing;
    gint64 began = g_get_monotonic_time();
    g_autoptr(GArray) before = listing->shown;
    sort_update(inbox);
    for (size_t i = 0; listing->filter && i < listing->sorted->len; i++) {
        struct entry *entry = entry_of(inbox, id_at(listing->sorted, i));
        if (entry->flags & ENTRY_MATCHES)
            entry->flags |= ENTRY_SHOWN;
    }
    g_autoptr(GArray) matches = list_matches(inbox);
    g_array_set_size(listing->threads, 0);
    listing->shown = listing->order.threads ? ids_new() : g_array_ref(matches);
    if (listing->order.threads)
        threads_arrange(inbox, matches);
    for (uint32_t i = 0; i < listing->shown->len; i++)
        entry_of(inbox, id_at(listing->shown, i))->position = i;
    listing->rebuild_at = 0;
    listing->rebuild_cost = g_get_monotonic_time() - began;
    viewport_follow(inbox, before);
}

size_t list_count(const struct inbox *inbox)
{
    return inbox->listing.shown->len;
}

popview_id list_id_at(const struct inbox *inbox, size_t position)
{
    return position < list_count(inbox) ? id_at(inbox->listing.shown, position) : POPVIEW_NO_ID;
}

size_t list_position_of(const struct inbox *inbox, popview_id id)
{
    if (id >= inbox->entries->len)
        return LIST_NO_POSITION;
    size_t position = entry_of(inbox, id)->position;
    return list_id_at(inbox, position) == id ? position : LIST_NO_POSITION;
}

static void clear_flags(struct inbox *inbox, unsigned flags)
{
    for (popview_id id = 0; id < inbox->entries->len; id++)
        entry_of(inbox, id)->flags &= ~flags;
}

/* The cursor stays on the message that the person moved it to, if it can; else it goes on top. */
static void rebuild_on_request(struct inbox *inbox)
{
    struct listing *listing = &inbox->listing;
    popview_id chosen =
        listing->viewport.cursor > 0 ? list_id_at(inbox, listing->viewport.cursor) : POPVIEW_NO_ID;
    bool pinned = listing->cursor_pinned;
    listing->cursor_pinned = chosen != POPVIEW_NO_ID &&
                             (!listing->filter || entry_of(inbox, chosen)->flags & ENTRY_MATCHES);
    listing_rebuild(inbox);
    listing->cursor_pinned = pinned;
}

void list_set_filter(struct inbox *inbox, struct filter *filter)
{
    if (filter && filter_is_empty(filter))
        g_clear_pointer(&filter, filter_free);
    filter_free(inbox->listing.filter);
    inbox->listing.filter = filter;
    clear_flags(inbox, ENTRY_MATCHES | ENTRY_SHOWN);
    for (popview_id id = 0; id < inbox->entries->len; id++)
        test_row(inbox, id);
    rebuild_on_request(inbox);
}

void list_set_order(struct inbox *inbox, struct list_order order)
{
    struct list_order old = inbox->listing.order;
    if (order.sort != old.sort || order.reversed != old.reversed)
        clear_flags(inbox, ENTRY_SORTED);
    inbox->listing.order = order;
    rebuild_on_request(inbox);
}

struct list_order list_order(const struct inbox *inbox)
{
    return inbox->listing.order;
}

struct list_thread list_thread_at(const struct inbox *inbox, size_t position)
{
    const GArray *threads = inbox->listing.threads;
    return position < threads->len ? g_array_index(threads, struct list_thread, position)
                                   : (struct list_thread){0};
}

static size_t thread_start(const struct inbox *inbox, size_t position)
{
    while (list_thread_at(inbox, position).depth > 0)
        position--;
    return position;
}

static void move_cursor(struct listing *listing, size_t position)
{
    listing->viewport.cursor = position;
    listing->viewport.top = MIN(listing->viewport.top, position);
    listing->cursor_pinned = true;
}

void list_toggle_fold(struct inbox *inbox, size_t position)
{
    size_t start = thread_start(inbox, position);
    if (list_thread_at(inbox, start).replies == 0)
        return;
    entry_of(inbox, list_id_at(inbox, start))->flags ^= ENTRY_FOLD_TOGGLED;
    move_cursor(&inbox->listing, start);
    listing_rebuild(inbox);
}

void list_fold_all(struct inbox *inbox, bool folded)
{
    clear_flags(inbox, ENTRY_FOLD_TOGGLED);
    inbox->listing.folded = folded;
    if (folded)
        move_cursor(&inbox->listing, thread_start(inbox, inbox->listing.viewport.cursor));
    listing_rebuild(inbox);
}
