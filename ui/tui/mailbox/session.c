#include "tui/mailbox/session.h"

#include "tui/compose/compose.h"
#include "tui/frame/host.h"
#include "tui/mailbox/commands.h"
#include "tui/mailbox/connection.h"
#include "tui/mailbox/export.h"
#include "tui/mailbox/leaving.h"
#include "tui/mailbox/legend.h"
#include "tui/mailbox/list_view.h"
#include "tui/mailbox/summary.h"

G_STATIC_ASSERT(INBOX_MAX_FDS <= WATCH_MAX_FDS);

static void pass_on_notices(struct mailbox *mailbox)
{
    enum inbox_notice_level level;
    for (char *notice; (notice = inbox_take_notice(mailbox->inbox, &level)); g_free(notice))
        frame_say(mailbox->frame, level == INBOX_NOTICE_INFO ? MESSAGE_INFO : MESSAGE_WARNING, "%s",
                  notice);
}

static void note_restored_marks(struct mailbox *mailbox, size_t count_before)
{
    if (inbox_status(mailbox->inbox)->marked_count > count_before)
        sight_note_unseen_marks(&mailbox->sight);
}

static size_t list_fds(void *context, struct pollfd fds[WATCH_MAX_FDS])
{
    return inbox_fds(((struct mailbox *)context)->inbox, fds);
}

static int get_timeout(void *context)
{
    return inbox_timeout(((struct mailbox *)context)->inbox);
}

static void process(void *context)
{
    struct mailbox *mailbox = context;
    size_t marked_count = inbox_status(mailbox->inbox)->marked_count;
    unsigned changes = inbox_process(mailbox->inbox);
    note_restored_marks(mailbox, marked_count);
    if (changes & INBOX_CHANGED_SCREEN)
        frame_repaint(mailbox->frame);
    else if (changes)
        frame_repaint_soon(mailbox->frame);
    pass_on_notices(mailbox);
    connection_update(mailbox->connection);
    export_update(mailbox->exporter);
}

static const struct watch_ops inbox_watch = {list_fds, get_timeout, process};

static void fill_title(void *context, struct bar *bar)
{
    struct mailbox *mailbox = context;
    summary_add_account(mailbox, bar);
    leaving_status(mailbox->leaving, bar);
    export_status(mailbox->exporter, bar);
    if (mailbox->compose)
        compose_status(mailbox->compose, bar);
    connection_status(mailbox->connection, bar);
}

static const struct host_ops host = {fill_title, commands_act, commands_offer, legend_add};

/* The cached rows are painted before anything slow begins. */
static void start(struct mailbox *mailbox)
{
    sight_init(&mailbox->sight, mailbox->frame);
    mailbox->connection = connection_new(mailbox);
    mailbox->exporter = export_new(mailbox);
    frame_watch(mailbox->frame, &inbox_watch, mailbox);
    mailbox->leaving = leaving_new(mailbox);
    frame_set_host(mailbox->frame, &host, mailbox);
    frame_set_mouse(mailbox->frame, mailbox->account->reader.mouse);
    list_view_open(mailbox);
    frame_paint(mailbox->frame);

    inbox_start(mailbox->inbox);
    note_restored_marks(mailbox, 0);
    connection_start(mailbox->connection);
    pass_on_notices(mailbox);
    mailbox->compose = compose_new(mailbox->frame, mailbox->inbox);
}

static void finish(struct mailbox *mailbox)
{
    frame_clear(mailbox->frame);
    frame_unwatch(mailbox->frame, mailbox);
    compose_free(mailbox->compose);
    leaving_free(mailbox->leaving);
    export_free(mailbox->exporter);
    connection_free(mailbox->connection);
    sight_clear(&mailbox->sight);
    inbox_free(mailbox->inbox);
}

struct farewell session_run(struct frame *frame, const struct config *config, struct inbox *inbox)
{
    struct mailbox mailbox = {
        .frame = frame, .config = config, .account = inbox_account(inbox), .inbox = inbox};
    start(&mailbox);
    int signal_number = frame_run(frame);
    if (signal_number)
        leaving_abandon(mailbox.leaving, signal_number);
    finish(&mailbox);
    return mailbox.farewell;
}
