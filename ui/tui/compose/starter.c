#include "tui/compose/starter.h"

#include "base/i18n.h"
#include "draft/start.h"
#include "inbox/reading.h"
#include "mail/message.h"
#include "tui/compose/courier.h"
#include "tui/compose/draft_view.h"
#include "tui/frame/bar.h"
#include "tui/frame/frame.h"

/* It can outlive its starter, since the inbox finishes jobs as it closes. */
struct job {
    enum action action;
    const struct account *account;
    struct outbox_item *item;
    GError *error;
    bool finished;
    bool abandoned;
};

struct starter {
    struct frame *frame;
    struct inbox *inbox;
    struct courier *courier;
    enum action action;
    struct reading *reading; /* while an original is awaited */
    struct job *job;         /* once it has come */
};

static void free_job(struct job *job)
{
    if (job->item)
        outbox_item_remove(job->item, NULL);
    outbox_item_free(job->item);
    g_clear_error(&job->error);
    g_free(job);
}

static struct draft *make_draft(struct job *job, const struct mail_message *original)
{
    const struct account *account = job->account;
    const struct draft_author author = {account->from, account->receive.user, account->signature};
    if (job->action == ACTION_COMPOSE)
        return draft_compose(&author, &job->error);
    if (job->action == ACTION_FORWARD)
        return draft_forward(&author, original, job->item->files_folder, &job->error);
    return draft_reply(&author, original, job->action == ACTION_REPLY_ALL, &job->error);
}

static void run_job(struct mail_message *original, void *data)
{
    struct job *job = data;
    job->item = outbox_item_create(job->account->name, &job->error);
    g_autoptr(Draft) draft = job->item ? make_draft(job, original) : NULL;
    if (draft)
        outbox_item_store(job->item, draft, &job->error);
}

static void finish_job(void *data)
{
    struct job *job = data;
    job->finished = true;
    if (job->abandoned)
        free_job(job);
}

static struct job *new_job(const struct starter *starter)
{
    struct job *job = g_new0(struct job, 1);
    job->action = starter->action;
    job->account = inbox_account(starter->inbox);
    return job;
}

static void open_result(const struct starter *starter, struct job *job)
{
    if (job->error)
        frame_say(starter->frame, MESSAGE_ERROR, "%s", job->error->message);
    else
        draft_view_write(starter->frame, starter->courier, g_steal_pointer(&job->item));
    free_job(job);
}

bool starter_cancel(struct starter *starter)
{
    if (!starter->reading)
        return false;
    g_clear_pointer(&starter->reading, reading_close);
    struct job *job = g_steal_pointer(&starter->job);
    if (job && job->finished)
        free_job(job);
    else if (job)
        job->abandoned = true;
    frame_repaint(starter->frame);
    return true;
}

static int watched_timeout(void *context)
{
    const struct starter *starter = context;
    if (!starter->reading)
        return -1;
    enum reading_state state = reading_status(starter->reading).state;
    bool coming = state == READING_TRANSFERRING || state == READING_RENDERING;
    return (starter->job ? starter->job->finished : !coming) ? 0 : -1;
}

static void process(void *context)
{
    struct starter *starter = context;
    if (watched_timeout(starter) != 0)
        return;
    struct reading_status status = reading_status(starter->reading);
    if (starter->job) {
        g_clear_pointer(&starter->reading, reading_close);
        open_result(starter, g_steal_pointer(&starter->job));
        if (status.maybe_short)
            frame_say(starter->frame, MESSAGE_WARNING, "%s",
                      _("The server may have sent only part of the original message."));
        return;
    }
    starter->job = new_job(starter);
    if (!reading_run(starter->reading, run_job, finish_job, starter->job)) {
        frame_say(starter->frame, MESSAGE_ERROR, _("Cannot fetch the original message. %s"),
                  status.error ? status.error : "");
        starter->job->finished = true;
        starter_cancel(starter);
    }
}

void starter_begin(struct starter *starter, enum action action, popview_id id)
{
    starter_cancel(starter);
    starter->action = action;
    if (action == ACTION_COMPOSE) {
        struct job *job = new_job(starter);
        run_job(NULL, job);
        open_result(starter, job);
    } else {
        starter->reading = reading_open(starter->inbox, id, &(struct mail_render_options){0});
    }
}

struct starter *starter_new(struct frame *frame, struct inbox *inbox, struct courier *courier)
{
    static const struct watch_ops watch = {.timeout = watched_timeout, .process = process};
    struct starter *starter = g_new(struct starter, 1);
    *starter = (struct starter){.frame = frame, .inbox = inbox, .courier = courier};
    frame_watch(frame, &watch, starter);
    return starter;
}

void starter_free(struct starter *starter)
{
    starter_cancel(starter);
    frame_unwatch(starter->frame, starter);
    g_free(starter);
}

void starter_status(const struct starter *starter, struct bar *bar)
{
    if (!starter->reading)
        return;
    struct reading_status status = reading_status(starter->reading);
    bar_add(bar, ALIGN_RIGHT, BAR_VITAL, STYLE_BOLD, "%s", _("Fetching the original"));
    if (status.received > 0 && status.size != POPVIEW_SIZE_UNKNOWN)
        bar_add_gauge(bar, status.received, status.size);
}
