#include "tui/mailbox/sight.h"

#include "tui/frame/frame.h"

void sight_init(struct sight *sight, const struct frame *frame)
{
    *sight = (struct sight){.frame = frame, .drawn = g_array_new(FALSE, FALSE, sizeof(popview_id))};
}

void sight_clear(struct sight *sight)
{
    g_clear_pointer(&sight->drawn, g_array_unref);
}

void sight_begin_rows(struct sight *sight)
{
    g_array_set_size(sight->drawn, 0);
}

void sight_add_row(struct sight *sight, const struct inbox_row *row)
{
    if (row->listed)
        g_array_append_val(sight->drawn, row->id);
}

static bool was_drawn(const struct sight *sight, popview_id id)
{
    for (guint i = 0; i < sight->drawn->len; i++)
        if (g_array_index(sight->drawn, popview_id, i) == id)
            return true;
    return false;
}

void sight_note_marks(struct sight *sight, const popview_id *ids, size_t count)
{
    bool seen = !frame_keys_are_blind(sight->frame);
    for (size_t i = 0; i < count && seen; i++)
        seen = was_drawn(sight, ids[i]);
    if (!seen)
        sight_note_unseen_marks(sight);
}

void sight_note_unseen_marks(struct sight *sight)
{
    sight->known_at = frame_sightings(sight->frame) + 1;
}

bool sight_covers_marks(const struct sight *sight)
{
    return frame_sightings(sight->frame) >= sight->known_at;
}
