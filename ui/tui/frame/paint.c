/* Puts the screen together: title, view, status, and at the bottom hints, messages or a prompt. */
#include "base/i18n.h"
#include "tui/frame/private.h"
#include "tui/frame/signals.h"

enum {
    /* A tiny window gives up the title first, and then the status. */
    HEIGHT_FOR_TITLE = 6,
    HEIGHT_FOR_STATUS = 4,
    HEIGHT_FOR_HINTS = 2,
    HINT_GAP = 2
};

struct hint {
    const char *key;
    const char *label;
    bool always; /* the way out, and the way to all the other keys */
};

static struct area whole_screen(const struct frame *frame)
{
    return (struct area){frame->terminal, 0, 0, terminal_height(), terminal_width()};
}

struct area frame_body(const struct frame *frame)
{
    struct area area = whole_screen(frame);
    int height = area.height;
    area_take_top(&area, height >= HEIGHT_FOR_TITLE);
    area_take_bottom(&area, (height >= HEIGHT_FOR_STATUS) + (height >= HEIGHT_FOR_HINTS));
    return area;
}

void frame_lay_out(struct frame *frame)
{
    struct view *view = view_top(frame);
    struct area body = frame_body(frame);
    view->scroll.height = (size_t)body.height;
    if (view->ops->layout)
        view->ops->layout(view, body);
    scroll_settle(&view->scroll);
}

static GArray *gather_hints(struct frame *frame, struct view *view)
{
    GArray *hints = g_array_new(FALSE, FALSE, sizeof(struct hint));
    size_t count;
    const struct action_row *rows = action_rows(&count);
    for (const struct action_row *row = rows; row < rows + count; row++) {
        enum action action = row->action;
        if (!row->hint || !action_row_applies(row, view->ops->context) ||
            (view->ops->offers && !view->ops->offers(view, action)) ||
            !frame->host->offers(frame->host_context, view, action))
            continue;
        struct hint hint = {
            keymap_first_name(frame->keymap, view->ops->context, action), _(row->hint),
            action == ACTION_HELP || action == ACTION_QUIT || action == ACTION_BACK};
        if (hint.key)
            g_array_append_val(hints, hint);
    }
    return hints;
}

static int hint_width(const struct hint *hint)
{
    return columns_of(hint->key) + 1 + columns_of(hint->label) + HINT_GAP;
}

static void draw_hints(struct frame *frame, struct view *view, struct area area)
{
    g_autoptr(GArray) hints = gather_hints(frame, view);
    struct pen pen = draw_row(area_inset(area, 1), 0, STYLE_PLAIN);
    int spare = pen_room(&pen) + HINT_GAP;
    for (guint i = 0; i < hints->len; i++) {
        const struct hint *hint = &g_array_index(hints, struct hint, i);
        spare -= hint->always ? hint_width(hint) : 0;
    }
    for (guint i = 0; i < hints->len; i++) {
        const struct hint *hint = &g_array_index(hints, struct hint, i);
        spare -= hint->always ? 0 : hint_width(hint);
        if (spare < 0 && !hint->always)
            continue;
        pen_text(&pen, STYLE_KEY, hint->key);
        pen_skip(&pen, 1);
        pen_text(&pen, STYLE_FAINT, hint->label);
        pen_skip(&pen, HINT_GAP);
    }
}

static void add_position(struct bar *bar, const struct scroll *scroll)
{
    if (scroll->selects && scroll->count > 0)
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, "%*zu/%zu",
                g_snprintf(NULL, 0, "%zu", scroll->count), scroll->cursor + 1, scroll->count);
    else if (scroll->count > scroll->height && !bar_has_gauge(bar)) /* one percentage is enough */
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, "%3zu%%",
                MAX(1, scroll_end(scroll) * 100 / scroll->count));
}

/* What needs more than one row lifts the status bar, and covers the foot of the view. */
static void draw_foot(struct frame *frame, struct view *view, struct area area)
{
    int height = area.height;
    if (frame->prompts->len > 0)
        prompt_draw(frame, &area);
    messages_draw(frame, &area);
    if (area.height == height && terminal_height() >= HEIGHT_FOR_HINTS)
        draw_hints(frame, view, area_take_bottom(&area, 1));
    if (terminal_height() < HEIGHT_FOR_STATUS)
        return;
    struct bar bar = {0};
    if (view->ops->status)
        view->ops->status(view, &bar);
    add_position(&bar, &view->scroll);
    bar_draw(&bar, area_take_bottom(&area, 1), STYLE_STATUS);
}

void frame_paint(struct frame *frame)
{
    if (signals_ending())
        return;
    struct view *view = view_top(frame);
    struct area area = whole_screen(frame);
    frame_lay_out(frame);
    frame->must_paint = frame->may_paint = false;
    terminal_begin_paint(frame->terminal);
    view->ops->draw(view, frame_body(frame));

    struct bar title = {0};
    frame->host->title(frame->host_context, &title);
    bar_draw(&title, area_take_top(&area, area.height >= HEIGHT_FOR_TITLE), STYLE_TITLE);
    draw_foot(frame, view, area);
    if (!frame_has_waiting_keys(frame)) {
        frame->sightings++;
        frame->sighted = true;
    }
    terminal_end_paint(frame->terminal);
    frame->painted_at = frame_now();
}

bool frame_keys_are_blind(const struct frame *frame)
{
    return !frame->sighted;
}

uint64_t frame_sightings(const struct frame *frame)
{
    return frame->sightings;
}
