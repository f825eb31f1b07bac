#include "inbox/marks.h"

#include "inbox/core.h"

enum {
    UNDO_STEPS = 1000
};

/* A step of undo is an array of these. */
struct change {
    popview_id id;
    bool marked;
};

static bool change_mark(struct inbox *inbox, popview_id id, bool marked)
{
    if (commit_is_running(inbox) || entry_has(inbox, id, POPVIEW_MARKED) == marked ||
        !popview_drop_mark(inbox->drop, id, marked))
        return false;
    stores_save(inbox, id, ENTRY_UNSAVED_MARK);
    inbox->listing.cursor_pinned = true;
    return true;
}

size_t marks_set(struct inbox *inbox, const popview_id *ids, size_t count, bool marked)
{
    g_autoptr(GArray) step = g_array_new(false, false, sizeof(struct change));
    for (size_t i = 0; i < count; i++) {
        struct change change = {ids[i], marked};
        if (change_mark(inbox, ids[i], marked))
            g_array_append_val(step, change);
    }
    if (step->len > 0)
        g_ptr_array_add(inbox->undo, g_array_ref(step));
    if (inbox->undo->len > UNDO_STEPS)
        g_ptr_array_remove_index(inbox->undo, 0);
    /* On disk before it is on screen, so that no crash can take back what was seen. */
    stores_process(inbox);
    return step->len;
}

size_t marks_clear(struct inbox *inbox)
{
    g_autoptr(GArray) marked = marks_list(inbox);
    return marks_set(inbox, (const void *)marked->data, marked->len, false);
}

size_t marks_undo(struct inbox *inbox, popview_id *first)
{
    size_t changed = 0;
    /* A step whose messages have all left is passed over. */
    while (changed == 0 && inbox->undo->len > 0 && !commit_is_running(inbox)) {
        g_autoptr(GArray) step = g_ptr_array_steal_index(inbox->undo, inbox->undo->len - 1);
        for (size_t i = 0; i < step->len; i++) {
            struct change change = g_array_index(step, struct change, i);
            if (change_mark(inbox, change.id, !change.marked) && changed++ == 0 && first)
                *first = change.id;
        }
    }
    stores_process(inbox);
    return changed;
}

GArray *marks_list(const struct inbox *inbox)
{
    size_t count;
    const popview_id *order = inbox_messages(inbox, &count);
    GArray *marked = ids_new();
    for (size_t i = count; i > 0; i--)
        if (entry_has(inbox, order[i - 1], POPVIEW_MARKED))
            g_array_append_val(marked, order[i - 1]);
    return marked;
}

void marks_set_seen(struct inbox *inbox, popview_id id, bool seen)
{
    entry_set_seen(inbox, id, seen);
    struct entry *entry = entry_of(inbox, id);
    entry->flags |= ENTRY_SEEN_CHOSEN;
    if (!seen && entry->record)
        entry->record->flags &= (uint8_t)~RECORD_SEEN;
    stores_save(inbox, id, ENTRY_UNSAVED_SEEN | ENTRY_UNSAVED_ROW);
}
