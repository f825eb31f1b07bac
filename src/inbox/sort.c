#include "inbox/sort.h"

#include <string.h>

#include "inbox/core.h"

/* Worked out once for each row, so that most comparisons touch nothing else. */
struct sort_key {
    uint64_t number;
    const char *text; /* NULL unless the sort is by text */
    uint32_t rank;
    popview_id id;
};

#define UNKNOWN_NUMBER UINT64_MAX

static const char *without_reply_prefixes(const char *subject)
{
    static const char *const prefixes[] = {"re:", "fw:", "fwd:", "aw:", "wg:", "sv:"};
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes);) {
        size_t length = strlen(prefixes[i]);
        if (g_ascii_strncasecmp(subject, prefixes[i++], length) == 0) {
            subject += length + strspn(subject + length, " ");
            i = 0;
        }
    }
    return subject;
}

/* Without case or accent. */
static gunichar next_letter(const char **text)
{
    if ((unsigned char)**text < 0x80)
        return (gunichar)g_ascii_tolower(*(*text)++);
    gunichar base;
    g_unichar_fully_decompose(g_utf8_get_char(*text), false, &base, 1);
    *text = g_utf8_next_char(*text);
    return g_unichar_tolower(base);
}

static int compare_texts(const char *left, const char *right)
{
    for (;;) {
        for (; *left == *right && *left > 0 && (unsigned char)*left < 0x80; left++)
            right++;
        gunichar a = next_letter(&left), b = next_letter(&right);
        if (a != b || a == 0)
            return (a > b) - (a < b);
    }
}

/* The first letters as a number that sorts like the text, as far as it goes. */
static uint64_t text_prefix(const char *text)
{
    uint64_t prefix = 0;
    for (int shift = 48; shift >= 0 && *text; shift -= 8) {
        gunichar letter = next_letter(&text);
        prefix |= (uint64_t)MIN(letter, 0xff) << shift;
        if (letter >= 0xff)
            break;
    }
    return prefix;
}

static struct sort_key key_of(const struct inbox *inbox, popview_id id)
{
    const struct entry *entry = entry_of(inbox, id);
    const struct record *record = entry->record;
    enum list_sort sort = inbox->listing.order.sort;
    struct sort_key key = {UNKNOWN_NUMBER, NULL, entry->rank, id};
    if (sort == LIST_SORT_SIZE) {
        uint64_t size = popview_drop_identity(inbox->drop, id).size;
        if (size != POPVIEW_SIZE_UNKNOWN)
            key.number = UNKNOWN_NUMBER - 1 - size;
    } else if (sort == LIST_SORT_DATE) {
        if (record && record->flags & RECORD_HAS_DATE)
            key.number = (uint64_t)INT64_MAX - (uint64_t)record->date;
    } else if (record) {
        const char *name = record_text(record, RECORD_FROM_NAME);
        if (sort == LIST_SORT_SUBJECT)
            key.text = without_reply_prefixes(record_text(record, RECORD_SUBJECT));
        else
            key.text = *name ? name : record_text(record, RECORD_FROM_ADDR);
        key.number = text_prefix(key.text);
    }
    return key;
}

/* Rows of which too little is known come last either way, and ties go newest first. */
static int compare_keys(const void *a, const void *b, void *reversed)
{
    const struct sort_key *left = a, *right = b;
    int order = (left->number > right->number) - (left->number < right->number);
    if (order == 0 && left->text)
        order = compare_texts(left->text, right->text);
    if (order == 0)
        return (left->rank < right->rank) - (left->rank > right->rank);
    bool both_known = left->number != UNKNOWN_NUMBER && right->number != UNKNOWN_NUMBER;
    return both_known && *(const bool *)reversed ? -order : order;
}

static void sort_by_arrival(struct inbox *inbox)
{
    size_t count;
    const popview_id *order = inbox_messages(inbox, &count);
    GArray *sorted = g_array_set_size(inbox->listing.sorted, (guint)count);
    for (size_t i = 0; i < count; i++)
        g_array_index(sorted, popview_id, i) =
            order[inbox->listing.order.reversed ? i : count - 1 - i];
}

static void keep_only_sorted(struct inbox *inbox)
{
    const unsigned wanted = ENTRY_SORTED | ENTRY_PRESENT;
    GArray *sorted = inbox->listing.sorted;
    guint kept = 0;
    for (guint i = 0; i < sorted->len; i++)
        if ((entry_of(inbox, id_at(sorted, i))->flags & wanted) == wanted)
            g_array_index(sorted, popview_id, kept++) = id_at(sorted, i);
    g_array_set_size(sorted, kept);
}

static GArray *take_unsorted(struct inbox *inbox)
{
    size_t count;
    const popview_id *order = inbox_messages(inbox, &count);
    GArray *keys = g_array_new(false, false, sizeof(struct sort_key));
    for (size_t i = 0; i < count; i++) {
        struct entry *entry = entry_of(inbox, order[i]);
        if (entry->flags & ENTRY_SORTED)
            continue;
        entry->flags |= ENTRY_SORTED;
        struct sort_key key = key_of(inbox, order[i]);
        g_array_append_val(keys, key);
    }
    g_array_sort_with_data(keys, compare_keys, &inbox->listing.order.reversed);
    return keys;
}

static size_t insertion_point(struct inbox *inbox, const struct sort_key *key, size_t end)
{
    size_t start = 0;
    while (start < end) {
        size_t middle = start + (end - start) / 2;
        struct sort_key other = key_of(inbox, id_at(inbox->listing.sorted, middle));
        if (compare_keys(&other, key, &inbox->listing.order.reversed) < 0)
            start = middle + 1;
        else
            end = middle;
    }
    return start;
}

/* Merging a few rows at a time keeps each step of a long listing short. */
void sort_update(struct inbox *inbox)
{
    if (inbox->listing.order.sort == LIST_SORT_ARRIVAL) {
        sort_by_arrival(inbox);
        return;
    }
    keep_only_sorted(inbox);
    g_autoptr(GArray) keys = take_unsorted(inbox);
    size_t end = inbox->listing.sorted->len;
    GArray *sorted = g_array_set_size(inbox->listing.sorted, (guint)end + keys->len);
    popview_id *ids = (void *)sorted->data;
    for (size_t left = keys->len; left > 0; left--) {
        const struct sort_key *key = &g_array_index(keys, struct sort_key, left - 1);
        size_t at = insertion_point(inbox, key, end);
        memmove(ids + at + left, ids + at, (end - at) * sizeof *ids);
        ids[at + left - 1] = key->id;
        end = at;
    }
}
