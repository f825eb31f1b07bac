#include "tui/mailbox/commands.h"

#include <signal.h>

#include "base/i18n.h"
#include "inbox/marks.h"
#include "tui/compose/compose.h"
#include "tui/frame/host.h"
#include "tui/frame/prompt.h"
#include "tui/mailbox/accounts_view.h"
#include "tui/mailbox/connection.h"
#include "tui/mailbox/export.h"
#include "tui/mailbox/info.h"
#include "tui/mailbox/leaving.h"
#include "tui/mailbox/marking.h"
#include "tui/mailbox/review_view.h"
#include "tui/reading/pager.h"

static bool in_pager(const struct view *view)
{
    return view->ops->context == CONTEXT_PAGER;
}

/* The list or the review that a pager was opened from. */
static struct message_view *source_of(const struct view *pager)
{
    struct view *view = frame_view_below(pager);
    while (view->ops->context != CONTEXT_LIST && view->ops->context != CONTEXT_REVIEW)
        view = frame_view_below(view);
    return (struct message_view *)view;
}

/* False at the end of the list. */
static bool turn_page(struct mailbox *mailbox, struct view *pager, bool forwards)
{
    struct message_view *source = source_of(pager);
    struct scroll *scroll = &source->view.scroll;
    /* If the open message has left the list, the cursor is on the next one already. */
    bool has_left = source->message_at(source, scroll->cursor) != pager->message;
    if (!forwards && scroll->cursor == 0)
        return false;
    size_t row = forwards ? scroll->cursor + !has_left : scroll->cursor - 1;
    popview_id id = source->message_at(source, row);
    if (id == POPVIEW_NO_ID)
        return false;
    scroll->cursor = row;
    if (source->view.ops->update)
        source->view.ops->update(&source->view);
    view_close(frame_view_above(&source->view));
    pager_open(mailbox->frame, mailbox->inbox, id);
    return true;
}

static void move_on(struct mailbox *mailbox, struct view *view)
{
    if (!in_pager(view))
        scroll_move(&view->scroll, ACTION_DOWN);
    else if (!turn_page(mailbox, view, true))
        view_close(view);
}

static GArray *only(popview_id id)
{
    return g_array_append_val(g_array_new(FALSE, FALSE, sizeof id), id);
}

static void act_on_message(struct mailbox *mailbox, struct view *view, enum action action)
{
    popview_id id = view->message;
    switch (action) {
    case ACTION_OPEN:
        pager_open(mailbox->frame, mailbox->inbox, id);
        break;
    case ACTION_NEXT_MESSAGE:
    case ACTION_PREVIOUS_MESSAGE:
        if (!turn_page(mailbox, view, action == ACTION_NEXT_MESSAGE))
            frame_say(mailbox->frame, MESSAGE_INFO,
                      action == ACTION_NEXT_MESSAGE ? _("This is the last message.")
                                                    : _("This is the first message."));
        break;
    case ACTION_MARK:
    case ACTION_UNMARK:
        if (marking_set_one(mailbox, id, action == ACTION_MARK))
            move_on(mailbox, view);
        break;
    case ACTION_TOGGLE_READ:
        marks_set_seen(mailbox->inbox, id, !inbox_row(mailbox->inbox, id).seen);
        move_on(mailbox, view);
        break;
    case ACTION_SAVE:
        export_save(mailbox->exporter, only(id));
        break;
    case ACTION_PIPE:
        export_pipe(mailbox->exporter, only(id));
        break;
    default:
        compose_act(mailbox->compose, action, id);
        break;
    }
}

static bool needs_message(const struct view *view, enum action action)
{
    enum context context = view->ops->context;
    if (context != CONTEXT_LIST && context != CONTEXT_REVIEW && context != CONTEXT_PAGER)
        return false;
    return action == ACTION_OPEN || action == ACTION_NEXT_MESSAGE ||
           action == ACTION_PREVIOUS_MESSAGE || action == ACTION_MARK || action == ACTION_UNMARK ||
           action == ACTION_TOGGLE_READ || action == ACTION_SAVE || action == ACTION_PIPE ||
           action == ACTION_REPLY || action == ACTION_REPLY_ALL || action == ACTION_FORWARD;
}

static void on_folder(void *context, const char *name)
{
    struct mailbox *mailbox = context;
    g_autoptr(GError) error = NULL;
    if (name && *name && !inbox_select_folder(mailbox->inbox, name, &error))
        frame_say(mailbox->frame, MESSAGE_ERROR, "%s", error->message);
}

static bool has_folders(const struct mailbox *mailbox)
{
    return mailbox->account->receive.protocol == POPVIEW_POP2;
}

static void ask_for_folder(struct mailbox *mailbox)
{
    struct line_prompt prompt = {
        .label = _("Folder:"), .history = "folder", .done = on_folder, .context = mailbox};
    if (has_folders(mailbox))
        prompt_line(mailbox->frame, &prompt);
    else
        frame_say(mailbox->frame, MESSAGE_INFO, _("A POP3 mailbox has no folders."));
}

static void cancel(struct mailbox *mailbox)
{
    if (!leaving_cancel(mailbox->leaving) && !export_cancel(mailbox->exporter))
        compose_cancel(mailbox->compose);
}

static bool act_on_marks(struct mailbox *mailbox, enum action action)
{
    switch (action) {
    case ACTION_UNMARK_ALL:
        marking_clear(mailbox);
        return true;
    case ACTION_UNDO:
        marking_undo(mailbox);
        return true;
    case ACTION_REVIEW:
        review_view_open(mailbox);
        return true;
    case ACTION_COMMIT:
        leaving_commit(mailbox->leaving);
        return true;
    case ACTION_QUIT:
        leaving_quit(mailbox->leaving);
        return true;
    case ACTION_EXIT:
        leaving_exit(mailbox->leaving);
        return true;
    case ACTION_INTERRUPT:
        leaving_abandon(mailbox->leaving, SIGINT);
        return true;
    default:
        return false;
    }
}

static bool act_on_account(struct mailbox *mailbox, enum action action)
{
    switch (action) {
    case ACTION_CHECK_MAIL:
        connection_check_mail(mailbox->connection);
        return true;
    case ACTION_COMPOSE:
    case ACTION_DRAFTS:
        compose_act(mailbox->compose, action, POPVIEW_NO_ID);
        return true;
    case ACTION_INFO:
        info_open(mailbox);
        return true;
    case ACTION_ACCOUNTS:
        accounts_view_open(mailbox);
        return true;
    case ACTION_FOLDER:
        ask_for_folder(mailbox);
        return true;
    case ACTION_CANCEL:
        cancel(mailbox);
        return true;
    default:
        return false;
    }
}

bool commands_act(void *context, struct view *view, enum action action)
{
    struct mailbox *mailbox = context;
    if (!needs_message(view, action))
        return act_on_marks(mailbox, action) || act_on_account(mailbox, action);
    if (view->message == POPVIEW_NO_ID)
        frame_say(mailbox->frame, MESSAGE_INFO, _("There is no message here."));
    else
        act_on_message(mailbox, view, action);
    return true;
}

/* The hints do not follow the cursor: redrawing them would add to the cost of every move. */
bool commands_offer(void *context, struct view *view, enum action action)
{
    struct mailbox *mailbox = context;
    switch (action) {
    case ACTION_UNMARK:
    case ACTION_COMMIT:
    case ACTION_REVIEW:
        return inbox_status(mailbox->inbox)->marked_count > 0;
    case ACTION_ACCOUNTS:
        return mailbox->config->accounts->len > 1;
    case ACTION_FOLDER:
        return has_folders(mailbox);
    default:
        return !needs_message(view, action) || view->message != POPVIEW_NO_ID;
    }
}
