/* The part of the list that is on screen: what it needs, and where its cursor belongs. */
#include "inbox/core.h"

static size_t viewport_end(const struct inbox *inbox)
{
    const struct list_viewport *viewport = &inbox->listing.viewport;
    return MIN(viewport->top + viewport->height, list_count(inbox));
}

bool viewport_shows(const struct inbox *inbox, popview_id id)
{
    size_t position = list_position_of(inbox, id);
    return position >= inbox->listing.viewport.top && position < viewport_end(inbox);
}

static bool can_be_fetched(const struct inbox *inbox, popview_id id)
{
    return !entry_has(inbox, id, POPVIEW_REFUSED | POPVIEW_OVERSIZED | POPVIEW_GONE);
}

static bool is_blank(const struct inbox *inbox, popview_id id)
{
    return !entry_of(inbox, id)->record && can_be_fetched(inbox, id);
}

static bool lacks_preview(struct inbox *inbox, popview_id id)
{
    return inbox->listing.viewport.previews && entry_of(inbox, id)->record &&
           can_be_fetched(inbox, id) && !tops_get(inbox, id);
}

/* Only for the row under the cursor, since a deep TOP is some 50 KB. */
static bool needs_depth(struct inbox *inbox, popview_id id)
{
    return inbox->listing.viewport.previews && can_be_fetched(inbox, id) &&
           tops_is_too_short(inbox, id);
}

static void request_current(struct inbox *inbox, popview_id id, GArray *wanted)
{
    bool deepens = needs_depth(inbox, id);
    if (deepens) {
        popview_drop_deepen(inbox->drop, id);
        entry_of(inbox, id)->flags |= ENTRY_DEEPENED;
    }
    if (deepens || is_blank(inbox, id) || lacks_preview(inbox, id))
        g_array_append_val(wanted, id);
}

/* Asks the engine for what the screen lacks. */
static void viewport_request(struct inbox *inbox)
{
    struct listing *listing = &inbox->listing;
    if (!inbox->started || listing->viewport.height == 0)
        return;
    g_autoptr(GArray) wanted = ids_new();
    popview_id current = list_id_at(inbox, listing->viewport.cursor);
    listing->awaiting_rows = current != POPVIEW_NO_ID && is_blank(inbox, current);
    if (current != POPVIEW_NO_ID)
        request_current(inbox, current, wanted);
    for (size_t i = listing->viewport.top; i < viewport_end(inbox); i++) {
        popview_id id = list_id_at(inbox, i);
        if (id != current && is_blank(inbox, id)) {
            g_array_append_val(wanted, id);
            listing->awaiting_rows = true;
        }
    }
    for (size_t i = listing->viewport.top; i < viewport_end(inbox); i++) {
        popview_id id = list_id_at(inbox, i);
        if (id != current && lacks_preview(inbox, id))
            g_array_append_val(wanted, id);
    }
    popview_drop_want(inbox->drop, (const void *)wanted->data, wanted->len);
}

static bool has_blank_row(const struct inbox *inbox)
{
    for (size_t i = inbox->listing.viewport.top; i < viewport_end(inbox); i++)
        if (is_blank(inbox, list_id_at(inbox, i)))
            return true;
    return false;
}

void viewport_row_arrived(struct inbox *inbox, popview_id id)
{
    struct listing *listing = &inbox->listing;
    if (!viewport_shows(inbox, id))
        return;
    bool current = id == list_id_at(inbox, listing->viewport.cursor);
    if (listing->awaiting_rows) {
        listing->awaiting_rows = has_blank_row(inbox);
        if (!listing->awaiting_rows)
            inbox->changes |= INBOX_CHANGED_SCREEN;
    } else if (current) {
        inbox->changes |= INBOX_CHANGED_SCREEN;
    }
    if (current && needs_depth(inbox, id))
        viewport_request(inbox);
}

/* The cursor's own message or, if that has gone, the nearest one below it, or else above it. */
static size_t find_cursor(const struct inbox *inbox, const GArray *before)
{
    size_t cursor = inbox->listing.viewport.cursor;
    size_t position = LIST_NO_POSITION;
    for (size_t i = cursor; i < before->len && position == LIST_NO_POSITION; i++)
        position = list_position_of(inbox, id_at(before, i));
    for (size_t i = MIN(cursor, before->len); i > 0 && position == LIST_NO_POSITION; i--)
        position = list_position_of(inbox, id_at(before, i - 1));
    return position == LIST_NO_POSITION ? 0 : position;
}

void viewport_follow(struct inbox *inbox, const GArray *before)
{
    struct list_viewport *viewport = &inbox->listing.viewport;
    size_t screen_row = viewport->cursor - MIN(viewport->cursor, viewport->top);
    viewport->cursor = inbox->listing.cursor_pinned ? find_cursor(inbox, before) : 0;
    /* At the top of the list, arrivals push the cursor down rather than hide above it. */
    if (viewport->top == 0 && viewport->height > 0)
        screen_row = viewport->height - 1;
    size_t last_top = list_count(inbox) - MIN(list_count(inbox), viewport->height);
    viewport->top = MIN(viewport->cursor - MIN(viewport->cursor, screen_row), last_top);
    viewport_request(inbox);
}

void list_set_viewport(struct inbox *inbox, struct list_viewport viewport)
{
    struct listing *listing = &inbox->listing;
    struct list_viewport old = listing->viewport;
    if (viewport.top == old.top && viewport.height == old.height && viewport.cursor == old.cursor &&
        viewport.previews == old.previews)
        return;
    listing->cursor_pinned |= viewport.cursor != old.cursor;
    listing->viewport = viewport;
    viewport_request(inbox);
}

struct list_viewport list_viewport(const struct inbox *inbox)
{
    return inbox->listing.viewport;
}
