/* What TOP gave for the rows seen lately: the source of previews and of a pager's first view. */
#include <string.h>

#include "config/account.h"
#include "inbox/core.h"
#include "store/header_cache.h"

enum {
    LONGEST_TOP = 128 * 1024,
    /* Tells a cached deep TOP from an ordinary one. */
    MOST_LINES_IN_SHORT_TOP = 500,
    BUDGET = 1024 * 1024
};

struct top {
    popview_id id;
    GBytes *bytes;
    char *preview; /* made when it is first asked for */
    bool deep;     /* asking again would bring no more */
};

struct tops {
    GHashTable *by_id; /* owns them */
    GQueue oldest_first;
    size_t total_size;
};

static void top_free(void *data)
{
    struct top *top = data;
    g_bytes_unref(top->bytes);
    g_free(top->preview);
    g_free(top);
}

struct tops *tops_new(void)
{
    struct tops *tops = g_new0(struct tops, 1);
    tops->by_id = g_hash_table_new_full(g_int_hash, g_int_equal, NULL, top_free);
    return tops;
}

void tops_free(struct tops *tops)
{
    if (!tops)
        return;
    g_queue_clear(&tops->oldest_first);
    g_hash_table_unref(tops->by_id);
    g_free(tops);
}

static void discard(struct tops *tops, struct top *top)
{
    tops->total_size -= g_bytes_get_size(top->bytes);
    g_queue_remove(&tops->oldest_first, top);
    g_hash_table_remove(tops->by_id, &top->id);
}

/* Rows on screen are spared, or they would be fetched over and over. */
static void make_room(struct inbox *inbox)
{
    struct tops *tops = inbox->tops;
    for (GList *link = tops->oldest_first.head; link && tops->total_size > BUDGET;) {
        struct top *top = link->data;
        link = link->next;
        if (!viewport_shows(inbox, top->id))
            discard(tops, top);
    }
}

static struct top *keep(struct inbox *inbox, popview_id id, GBytes *bytes)
{
    struct tops *tops = inbox->tops;
    struct top *top = g_hash_table_lookup(tops->by_id, &id);
    if (top)
        discard(tops, top);
    make_room(inbox);
    top = g_new(struct top, 1);
    *top = (struct top){id, bytes, NULL, false};
    g_hash_table_insert(tops->by_id, &top->id, top);
    g_queue_push_tail(&tops->oldest_first, top);
    tops->total_size += g_bytes_get_size(bytes);
    return top;
}

void tops_put(struct inbox *inbox, popview_id id, const char *data, size_t length)
{
    struct top *top = keep(inbox, id, g_bytes_new(data, MIN(length, LONGEST_TOP)));
    top->deep = entry_of(inbox, id)->flags & ENTRY_DEEPENED;
    stores_save(inbox, id, ENTRY_UNSAVED_TOP);
}

static struct top *find(struct inbox *inbox, popview_id id)
{
    struct top *top = g_hash_table_lookup(inbox->tops->by_id, &id);
    int64_t place = entry_of(inbox, id)->place;
    if (top || place == 0 || !entry_of(inbox, id)->record)
        return top;
    GBytes *cached = header_cache_preview(inbox->stores.headers, place);
    return cached ? keep(inbox, id, cached) : NULL;
}

GBytes *tops_get(struct inbox *inbox, popview_id id)
{
    struct top *top = find(inbox, id);
    return top ? top->bytes : NULL;
}

static const char *words_of(const struct inbox *inbox, struct top *top)
{
    if (!top->preview) {
        size_t length;
        const char *data = g_bytes_get_data(top->bytes, &length);
        top->preview = mail_preview(data ? data : "", length, inbox->account->charset);
    }
    return top->preview;
}

static bool is_start_of_html(GBytes *bytes, uint64_t message_size)
{
    size_t length, lines = 0;
    const char *data = g_bytes_get_data(bytes, &length);
    for (size_t i = 0; i < length; i++)
        lines += data[i] == '\n';
    if (length == 0 || length >= MIN(message_size, LONGEST_TOP) || lines > MOST_LINES_IN_SHORT_TOP)
        return false;
    g_autofree char *lower = g_ascii_strdown(data, (gssize)length);
    return strstr(lower, "text/html");
}

bool tops_is_too_short(struct inbox *inbox, popview_id id)
{
    struct top *top = find(inbox, id);
    return top && !top->deep && !*words_of(inbox, top) &&
           is_start_of_html(top->bytes, popview_drop_identity(inbox->drop, id).size);
}

const char *list_preview(struct inbox *inbox, popview_id id)
{
    struct top *top = id == POPVIEW_NO_ID ? NULL : find(inbox, id);
    return top && !tops_is_too_short(inbox, id) ? words_of(inbox, top) : NULL;
}
