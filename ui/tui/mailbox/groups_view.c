#include "tui/mailbox/groups_view.h"

#include <string.h>

#include "base/i18n.h"
#include "inbox/groups.h"
#include "support/format.h"
#include "tui/mailbox/marking.h"
#include "tui/mailbox/row_search.h"
#include "tui/mailbox/summary.h"

enum {
    GAP = 2,
    BYTES_WIDTH = 6,
    SHARE_WIDTH = 4,
    MAX_WIDTH = 128,
    WIDTH_FOR_GAUGE = 50,
    /* Ranking a huge mailbox takes a while, so the listing may not cause it too often. */
    RERANK_INTERVAL_US = 1000 * 1000
};

struct groups_view {
    struct view view;
    struct mailbox *mailbox;
    group_open_fn *open;
    void *context;
    struct row_search search;

    GPtrArray *groups;
    uint64_t total; /* of what they are ranked by */
    size_t largest_count;
    /* The state of the mailbox that they reflect. */
    size_t count, listed_count, marked_count;
    gint64 ranked_at;
};

static struct groups_view *groups_of(struct view *view)
{
    return (struct groups_view *)view;
}

static const struct group *group_at(const struct groups_view *self, size_t row)
{
    return self->groups && row < self->groups->len ? self->groups->pdata[row] : NULL;
}

static uint64_t weight(const struct groups_view *self, const struct group *group)
{
    return self->mailbox->groups_by_count ? group->ids->len : group->size;
}

static void select_by_filter(struct groups_view *self, const char *filter)
{
    for (size_t i = 0; filter && i < self->groups->len; i++) {
        g_autofree char *candidate = group_filter(group_at(self, i));
        if (strcmp(candidate, filter) == 0) {
            self->view.scroll.cursor = i;
            return;
        }
    }
}

/* The cursor stays on its group, so that a key meant for one never hits another. */
static void rank(struct groups_view *self)
{
    const struct group *selected = group_at(self, self->view.scroll.cursor);
    g_autofree char *filter = selected ? group_filter(selected) : NULL;
    g_clear_pointer(&self->groups, g_ptr_array_unref);
    self->groups = groups_rank(self->mailbox->inbox,
                               self->mailbox->groups_by_count ? GROUPS_BY_COUNT : GROUPS_BY_SIZE);
    self->total = self->largest_count = 0;
    for (size_t i = 0; i < self->groups->len; i++) {
        self->total += weight(self, group_at(self, i));
        self->largest_count = MAX(self->largest_count, group_at(self, i)->ids->len);
    }
    select_by_filter(self, filter);
    const struct popview_status *status = inbox_status(self->mailbox->inbox);
    self->count = status->count;
    self->listed_count = status->listed_count;
    self->marked_count = status->marked_count;
    self->ranked_at = g_get_monotonic_time();
}

static void lay_out(struct view *view, struct area area)
{
    struct groups_view *self = groups_of(view);
    const struct popview_status *status = inbox_status(self->mailbox->inbox);
    bool listing_has_moved = status->listed_count != self->listed_count;
    bool is_time = status->listed_count >= status->count || self->groups->len == 0 ||
                   g_get_monotonic_time() - self->ranked_at >= RERANK_INTERVAL_US;
    if (status->count != self->count || status->marked_count != self->marked_count ||
        (listing_has_moved && is_time))
        rank(self);
    view->scroll.count = self->groups->len;
    view->scroll.height = (size_t)MAX(0, area.height - view->rows_offset);
}

struct group_columns {
    int name, gauge, count;
};

static struct group_columns measure(const struct groups_view *self, int width)
{
    struct group_columns columns = {
        .gauge = width >= WIDTH_FOR_GAUGE ? width / 5 : 0,
        .count = MAX(g_snprintf(NULL, 0, "%zu", self->largest_count), columns_of(_("Messages")))};
    columns.name = width - 4 - (columns.gauge ? columns.gauge + SHARE_WIDTH + 1 + GAP : 0) -
                   (GAP + columns.count) - (GAP + MAX(BYTES_WIDTH, columns_of(_("Size"))));
    return columns;
}

static void draw_name(struct pen pen, const struct group *group, int width)
{
    pen.end = MIN(pen.end, pen.x + width);
    if (group->is_list)
        /* TRANSLATORS: Before the name of a mailing list. */
        pen_printf(&pen, STYLE_NOTICE, "%s ", _("[list]"));
    const char *name = *group->name ? group->name : group->address;
    pen_text(&pen, STYLE_PLAIN, *name ? name : _("(no sender)"));
    if (*group->name && strcmp(group->name, group->address) != 0 && pen_room(&pen) > 8)
        pen_printf(&pen, STYLE_FAINT, "  %s", group->address);
}

static void draw_figures(struct pen *pen, unsigned style, struct group_columns columns,
                         const char *count, const char *size)
{
    pen_skip(pen, GAP);
    pen_field(pen, style, count, columns.count, ALIGN_RIGHT);
    pen->end--;
    pen_text_right(pen, style, size);
}

static void draw_share(struct pen *pen, uint64_t part, uint64_t whole)
{
    double percent = whole ? 100 * (double)part / (double)whole : 0;
    if (percent < 1)
        pen_text(pen, STYLE_FAINT, "  <1%");
    else
        pen_printf(pen, STYLE_FAINT, " %3.0f%%", percent);
}

static void draw_group(const struct groups_view *self, struct pen pen, const struct group *group,
                       struct group_columns columns)
{
    bool whole = group->marked_count == group->ids->len;
    pen.style |= whole ? STYLE_MARKED : STYLE_PLAIN;
    pen_field(&pen, STYLE_MARKED | STYLE_BOLD,
              whole                 ? "D"
              : group->marked_count ? "d"
                                    : "",
              2, ALIGN_LEFT);
    draw_name(pen, group, columns.name);
    pen_skip(&pen, columns.name);
    if (columns.gauge > 0) {
        pen_skip(&pen, GAP);
        pen_bar(&pen, STYLE_GAUGE, columns.gauge, weight(self, group),
                weight(self, group_at(self, 0)));
        draw_share(&pen, weight(self, group), self->total);
    }
    g_autofree char *count = g_strdup_printf("%u", group->ids->len);
    draw_figures(&pen, STYLE_PLAIN, columns, count, format_size(group->size).text);
}

static void draw(struct view *view, struct area area)
{
    const struct groups_view *self = groups_of(view);
    if (view->scroll.count == 0) {
        draw_placard(area, STYLE_FAINT, _("There is no message here."), NULL);
        return;
    }
    area.width = MIN(area.width, MAX_WIDTH);
    struct group_columns columns = measure(self, area.width);
    struct pen pen = draw_item(area_take_top(&area, view->rows_offset), 0, false);
    pen_skip(&pen, 2);
    pen_field(&pen, STYLE_FAINT, _("Sender or list"), columns.name, ALIGN_LEFT);
    pen_skip(&pen, columns.gauge ? GAP + columns.gauge + SHARE_WIDTH + 1 : 0);
    draw_figures(&pen, STYLE_FAINT, columns, _("Messages"), _("Size"));
    for (size_t i = view->scroll.top; i < scroll_end(&view->scroll); i++)
        draw_group(self, draw_item(area, (int)(i - view->scroll.top), i == view->scroll.cursor),
                   group_at(self, i), columns);
}

static void fill_status(struct view *view, struct bar *bar)
{
    struct mailbox *mailbox = groups_of(view)->mailbox;
    bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_PLAIN,
            mailbox->groups_by_count ? _("What fills this mailbox, by count")
                                     : _("What fills this mailbox, by size"));
    summary_add_marks(mailbox, bar);
}

/* The ranking may be a moment old, and the whole group is meant. */
static void mark_group(struct groups_view *self, bool marked)
{
    if (self->listed_count != inbox_status(self->mailbox->inbox)->listed_count)
        rank(self);
    const struct group *group = group_at(self, self->view.scroll.cursor);
    if (group && marking_set_many(self->mailbox, group->ids, marked, true))
        scroll_move(&self->view.scroll, ACTION_DOWN);
}

static bool act(struct view *view, enum action action)
{
    struct groups_view *self = groups_of(view);
    const struct group *group = group_at(self, view->scroll.cursor);
    if (action == ACTION_SORT) {
        self->mailbox->groups_by_count = !self->mailbox->groups_by_count;
        rank(self);
        view->scroll.cursor = 0;
    } else if (action == ACTION_MARK || action == ACTION_UNMARK) {
        mark_group(self, action == ACTION_MARK);
    } else if (action == ACTION_OPEN && group) {
        g_autofree char *filter = group_filter(group);
        view_close(view);
        self->open(self->context, filter);
    } else {
        return false;
    }
    return true;
}

static bool matches(struct view *view, size_t index)
{
    const struct group *group = group_at(groups_of(view), index);
    struct inbox_row row = {.size = group->size,
                            .listed = true,
                            .from_name = group->name,
                            .from_addr = group->address,
                            .subject = "",
                            .to = "",
                            .list_id = "",
                            .list_name = ""};
    return row_search_matches(&groups_of(view)->search, view->search, &row);
}

static void free_groups(struct view *view)
{
    g_ptr_array_unref(groups_of(view)->groups);
    row_search_clear(&groups_of(view)->search);
    g_free(view);
}

static const struct view_ops groups_ops = {.context = CONTEXT_GROUPS,
                                           .selects = true,
                                           .layout = lay_out,
                                           .draw = draw,
                                           .status = fill_status,
                                           .act = act,
                                           .matches = matches,
                                           .free = free_groups};

void groups_view_open(struct mailbox *mailbox, const char *filter, group_open_fn *open,
                      void *context)
{
    struct groups_view *self = g_new(struct groups_view, 1);
    *self = (struct groups_view){
        .view.rows_offset = 1, .mailbox = mailbox, .open = open, .context = context};
    view_push(mailbox->frame, &self->view, &groups_ops);
    rank(self);
    select_by_filter(self, filter);
}
