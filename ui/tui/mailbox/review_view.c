#include "tui/mailbox/review_view.h"

#include "base/i18n.h"
#include "inbox/marks.h"
#include "tui/mailbox/export.h"
#include "tui/mailbox/row_search.h"
#include "tui/mailbox/rows.h"
#include "tui/mailbox/summary.h"

/* A row that is unmarked here stays, without its mark, so that a slip is easy to mend. */
struct review {
    struct message_view base;
    struct row_search search;
    GArray *ids;
    size_t count, marked_count; /* of the mailbox, when ids was last checked */
};

static struct review *review_of(struct view *view)
{
    return (struct review *)view;
}

static popview_id message_at(const struct message_view *view, size_t row)
{
    const GArray *ids = ((const struct review *)view)->ids;
    return row < ids->len ? g_array_index(ids, popview_id, row) : POPVIEW_NO_ID;
}

static struct inbox_row row_at(const struct review *review, size_t row)
{
    return inbox_row(review->base.mailbox->inbox, message_at(&review->base, row));
}

/* False once a row has left the server, or a mark has come that has no row. */
static bool is_current(const struct review *review, size_t marked_count)
{
    size_t shown_marks = 0;
    for (size_t i = 0; i < review->ids->len; i++) {
        struct inbox_row row = row_at(review, i);
        if (row.gone)
            return false;
        shown_marks += row.marked;
    }
    return shown_marks == marked_count;
}

static void lay_out(struct view *view, struct area area G_GNUC_UNUSED)
{
    struct review *review = review_of(view);
    struct inbox *inbox = review->base.mailbox->inbox;
    const struct popview_status *status = inbox_status(inbox);
    bool changed = status->count != review->count || status->marked_count != review->marked_count;
    review->count = status->count;
    review->marked_count = status->marked_count;
    if (changed && !is_current(review, review->marked_count)) {
        g_array_unref(review->ids);
        review->ids = marks_list(inbox);
    }
    view->scroll.count = review->ids->len;
    scroll_settle(&view->scroll);
    view->message = message_at(&review->base, view->scroll.cursor);
}

static void draw(struct view *view, struct area area)
{
    const struct review *review = review_of(view);
    if (view->scroll.count == 0)
        draw_placard(area, STYLE_HEADING, _("Nothing is marked"), NULL);
    sight_begin_rows(&review->base.mailbox->sight);
    struct row_layout layout =
        rows_lay_out(&review->base.mailbox->account->reader, area.width, review->count, time(NULL));
    for (size_t i = view->scroll.top; i < scroll_end(&view->scroll); i++) {
        struct inbox_row row = row_at(review, i);
        sight_add_row(&review->base.mailbox->sight, &row);
        rows_draw(&layout, area, (int)(i - view->scroll.top), &row, (struct row_tree){0},
                  i == view->scroll.cursor);
    }
}

static void fill_status(struct view *view, struct bar *bar)
{
    bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_PLAIN, "%s", context_title(CONTEXT_REVIEW));
    summary_add_marks(review_of(view)->base.mailbox, bar);
}

static bool act(struct view *view, enum action action)
{
    struct review *review = review_of(view);
    struct exporter *exporter = review->base.mailbox->exporter;
    if (action == ACTION_SAVE_ALL && review->ids->len > 0)
        export_save(exporter, g_array_copy(review->ids));
    else if (action == ACTION_PIPE_ALL && review->ids->len > 0)
        export_pipe(exporter, g_array_copy(review->ids));
    else
        return false;
    return true;
}

static bool matches(struct view *view, size_t index)
{
    struct inbox_row row = row_at(review_of(view), index);
    return row_search_matches(&review_of(view)->search, view->search, &row);
}

static void free_review(struct view *view)
{
    g_array_unref(review_of(view)->ids);
    row_search_clear(&review_of(view)->search);
    g_free(view);
}

static const struct view_ops review_ops = {.context = CONTEXT_REVIEW,
                                           .selects = true,
                                           .layout = lay_out,
                                           .draw = draw,
                                           .status = fill_status,
                                           .act = act,
                                           .matches = matches,
                                           .free = free_review};

void review_view_open(struct mailbox *mailbox)
{
    struct review *review = g_new0(struct review, 1);
    review->base.mailbox = mailbox;
    review->base.message_at = message_at;
    review->ids = marks_list(mailbox->inbox);
    view_push(mailbox->frame, &review->base.view, &review_ops);
}
