#include "tui/mailbox/list_view.h"

#include "base/i18n.h"
#include "inbox/list.h"
#include "tui/frame/host.h"
#include "tui/mailbox/connection.h"
#include "tui/mailbox/export.h"
#include "tui/mailbox/groups_view.h"
#include "tui/mailbox/marking.h"
#include "tui/mailbox/narrowing.h"
#include "tui/mailbox/ordering.h"
#include "tui/mailbox/preview.h"
#include "tui/mailbox/row_search.h"
#include "tui/mailbox/rows.h"
#include "tui/mailbox/summary.h"

struct list_view {
    struct message_view base;
    struct inbox *inbox;
    struct narrowing narrowing;
    struct row_search search;
    bool wants_preview;
    bool from_groups; /* the filter is a group's, and Esc leads back to the groups */
    /* As both sides last agreed on it, to tell which of them has moved since. */
    struct list_viewport viewport;
};

static struct list_view *list_of(struct view *view)
{
    return (struct list_view *)view;
}

static popview_id message_at(const struct message_view *view, size_t row)
{
    return list_id_at(view->mailbox->inbox, row);
}

static struct area take_preview(const struct list_view *list, struct area *area)
{
    return list->wants_preview ? preview_take_area(area) : area_take_bottom(area, 0);
}

/* Keys move the view's cursor; rows that come and go move the inbox's. */
static void synchronize(struct list_view *list)
{
    struct scroll *scroll = &list->base.view.scroll;
    if (scroll->top == list->viewport.top && scroll->cursor == list->viewport.cursor) {
        scroll->top = list_viewport(list->inbox).top;
        scroll->cursor = list_viewport(list->inbox).cursor;
    }
    scroll->count = list_count(list->inbox);
    scroll_settle(scroll);
    list->viewport.top = scroll->top;
    list->viewport.cursor = scroll->cursor;
    list_set_viewport(list->inbox, list->viewport);
    list->base.view.message = list_id_at(list->inbox, scroll->cursor);
}

static void lay_out(struct view *view, struct area area)
{
    struct list_view *list = list_of(view);
    list->viewport.previews = take_preview(list, &area).height > 0;
    list->viewport.height = view->scroll.height = (size_t)area.height;
    synchronize(list);
}

static void draw_emptiness(struct list_view *list, struct area area)
{
    struct mailbox *mailbox = list->base.mailbox;
    const struct popview_status *status = inbox_status(list->inbox);
    const char *host = mailbox->account->receive.host;
    if (list->narrowing.text && status->count > 0) {
        draw_placard(area, STYLE_HEADING, _("No message matches"),
                     summary_unlisted(mailbox) > 0
                         ? _("Headers are still loading.")
                         : _("A filter looks at the headers, not at the text of a message."));
    } else if (connection_trouble(mailbox->connection)) {
        draw_placard(area, STYLE_ERROR, _("Not connected"),
                     connection_trouble(mailbox->connection));
    } else if (status->synchronized) {
        g_autofree char *advice = g_strdup_printf(_("Press %s to check for new mail."),
                                                  mailbox_key(mailbox, ACTION_CHECK_MAIL));
        draw_placard(area, STYLE_HEADING, _("No messages: the mailbox is empty"), advice);
    } else {
        g_autofree char *heading =
            g_strdup_printf(_("Connecting to %s"), host ? host : mailbox->account->name);
        draw_placard(area, STYLE_FAINT, heading, NULL);
    }
}

static void draw(struct view *view, struct area area)
{
    struct list_view *list = list_of(view);
    const struct scroll *scroll = &view->scroll;
    sight_begin_rows(&list->base.mailbox->sight);
    if (scroll->count == 0) {
        draw_emptiness(list, area);
        return;
    }
    preview_draw(take_preview(list, &area), list->inbox, view->message);
    struct row_layout layout = rows_lay_out(&list->base.mailbox->account->reader, area.width,
                                            inbox_status(list->inbox)->count, time(NULL));
    layout.short_cursor = !list->viewport.previews;
    for (size_t i = scroll->top; i < scroll_end(scroll); i++) {
        struct inbox_row row = inbox_row(list->inbox, list_id_at(list->inbox, i));
        sight_add_row(&list->base.mailbox->sight, &row);
        rows_draw(&layout, area, (int)(i - scroll->top), &row, rows_tree_at(list->inbox, i),
                  i == scroll->cursor);
    }
}

static void fill_status(struct view *view, struct bar *bar)
{
    struct list_view *list = list_of(view);
    if (list->narrowing.text) {
        bar_add(bar, ALIGN_LEFT, BAR_USEFUL,
                STYLE_PLAIN, /* TRANSLATORS: How many messages the filter shows, out of all. */
                _("%zu of %zu"), view->scroll.count, inbox_status(list->inbox)->count);
        bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_BOLD, _("Filter: %s"), list->narrowing.text);
    } else {
        summary_add_counts(list->base.mailbox, bar);
    }
    summary_add_marks(list->base.mailbox, bar);
    ordering_status(list->base.mailbox, bar);
}

static void go_to_unread(struct list_view *list)
{
    struct scroll *scroll = &list->base.view.scroll;
    for (size_t step = 1; step <= scroll->count; step++) {
        size_t position = (scroll->cursor + step) % scroll->count;
        if (!inbox_row(list->inbox, list_id_at(list->inbox, position)).seen) {
            scroll_show(scroll, position);
            return;
        }
    }
    frame_say(list->base.view.frame, MESSAGE_INFO, _("There is no unread message here."));
}

static void fold_all(struct list_view *list)
{
    bool any_open = false;
    for (size_t i = 0; i < list->base.view.scroll.count && !any_open; i++)
        any_open = list_thread_at(list->inbox, i).depth > 0;
    list_fold_all(list->inbox, any_open);
}

static void fold(struct list_view *list, enum action action)
{
    if (!list_order(list->inbox).threads)
        frame_say(list->base.view.frame, MESSAGE_INFO, _("Threads are off. %s turns them on."),
                  mailbox_key(list->base.mailbox, ACTION_THREADS));
    else if (action == ACTION_FOLD_ALL)
        fold_all(list);
    else if (list->base.view.scroll.count > 0)
        list_toggle_fold(list->inbox, list->base.view.scroll.cursor);
}

static void act_on_all(struct list_view *list, enum action action)
{
    struct mailbox *mailbox = list->base.mailbox;
    g_autoptr(GArray) ids = list_matches(list->inbox);
    if (action == ACTION_MARK_ALL)
        marking_set_many(mailbox, ids, true, list->narrowing.text != NULL);
    else if (ids->len == 0)
        frame_say(mailbox->frame, MESSAGE_INFO, _("There is no message here."));
    else if (action == ACTION_SAVE_ALL)
        export_save(mailbox->exporter, g_steal_pointer(&ids));
    else
        export_pipe(mailbox->exporter, g_steal_pointer(&ids));
}

static void undo(struct list_view *list)
{
    size_t position = list_position_of(list->inbox, marking_undo(list->base.mailbox));
    if (position != LIST_NO_POSITION)
        scroll_show(&list->base.view.scroll, position);
}

static void show_group(void *context, const char *filter)
{
    struct list_view *list = context;
    narrowing_set(&list->narrowing, filter);
    list->from_groups = true;
    synchronize(list);
    scroll_show(&list->base.view.scroll, 0);
}

static void remove_filter(struct list_view *list)
{
    if (!list->narrowing.text)
        return;
    g_autofree char *filter = g_strdup(list->narrowing.text);
    narrowing_set(&list->narrowing, NULL);
    if (list->from_groups)
        groups_view_open(list->base.mailbox, filter, show_group, list);
    list->from_groups = false;
}

static bool act(struct view *view, enum action action)
{
    struct list_view *list = list_of(view);
    switch (action) {
    case ACTION_FILTER:
        list->from_groups = false;
        narrowing_ask(&list->narrowing);
        return true;
    case ACTION_BACK:
        remove_filter(list);
        return true;
    case ACTION_GROUPS:
        groups_view_open(list->base.mailbox, list->narrowing.text, show_group, list);
        return true;
    case ACTION_PREVIEW:
        list->wants_preview = !list->wants_preview;
        return true;
    case ACTION_NEXT_UNREAD:
        go_to_unread(list);
        return true;
    case ACTION_FOLD:
    case ACTION_FOLD_ALL:
        fold(list, action);
        return true;
    case ACTION_MARK_ALL:
    case ACTION_SAVE_ALL:
    case ACTION_PIPE_ALL:
        act_on_all(list, action);
        return true;
    case ACTION_UNDO:
        undo(list);
        return true;
    default:
        return ordering_act(list->base.mailbox, action);
    }
}

static bool offers(struct view *view, enum action action)
{
    struct list_view *list = list_of(view);
    if (action == ACTION_BACK || action == ACTION_MARK_ALL)
        return list->narrowing.text != NULL;
    if (action == ACTION_CHECK_MAIL)
        return inbox_status(list->inbox)->count == 0 ||
               connection_trouble(list->base.mailbox->connection);
    if (action == ACTION_GROUPS)
        return !list->narrowing.text && view->scroll.count > 0;
    if (action == ACTION_FILTER || action == ACTION_SEARCH || action == ACTION_SORT)
        return inbox_status(list->inbox)->count > 0;
    return action != ACTION_FOLD || list_order(list->inbox).threads;
}

static bool matches(struct view *view, size_t position)
{
    struct list_view *list = list_of(view);
    struct inbox_row row = inbox_row(list->inbox, list_id_at(list->inbox, position));
    return row_search_matches(&list->search, view->search, &row);
}

static void update(struct view *view)
{
    struct list_view *list = list_of(view);
    popview_id before = view->message;
    synchronize(list);
    if (view->message != before) /* the next key acts on it */
        frame_repaint(view->frame);
    /* In place of the rows the trouble stands already, and once is enough. */
    const char *trouble = connection_trouble(list->base.mailbox->connection);
    if (trouble && inbox_status(list->inbox)->count == 0 && !frame_view_above(view))
        frame_unsay(view->frame, trouble);
}

static void free_list(struct view *view)
{
    narrowing_clear(&list_of(view)->narrowing);
    row_search_clear(&list_of(view)->search);
    g_free(view);
}

static const struct view_ops list_ops = {.context = CONTEXT_LIST,
                                         .selects = true,
                                         .layout = lay_out,
                                         .draw = draw,
                                         .status = fill_status,
                                         .act = act,
                                         .offers = offers,
                                         .matches = matches,
                                         .update = update,
                                         .free = free_list};

void list_view_open(struct mailbox *mailbox)
{
    struct list_view *list = g_new0(struct list_view, 1);
    list->base.mailbox = list->narrowing.mailbox = mailbox;
    list->base.message_at = message_at;
    list->inbox = mailbox->inbox;
    list->wants_preview = mailbox->account->reader.preview;
    ordering_start(mailbox);
    view_push(mailbox->frame, &list->base.view, &list_ops);
}
