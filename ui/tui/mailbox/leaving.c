#include "tui/mailbox/leaving.h"

#include <string.h>
#include <sysexits.h>

#include "base/i18n.h"
#include "inbox/commit.h"
#include "inbox/marks.h"
#include "support/format.h"
#include "tui/compose/compose.h"
#include "tui/frame/host.h"
#include "tui/frame/prompt.h"
#include "tui/mailbox/connection.h"
#include "tui/mailbox/export.h"
#include "tui/mailbox/summary.h"

enum {
    LOGOUT_PATIENCE_MS = 1500,
    SIGNAL_STATUS_BASE = 128
};

enum stage {
    STAGE_IDLE,
    STAGE_AWAITING_JOBS, /* a message must not be deleted before its copy is saved */
    STAGE_COMMITTING,
    STAGE_LOGGING_OUT
};

struct plan {
    bool commits;
    bool drops_marks;
    bool leaves;
    const struct account *next;
};

struct leaving {
    struct mailbox *mailbox;
    enum stage stage;
    struct plan plan;
    GArray *agreed;       /* the marks that the question was about, by id */
    guint troubles_known; /* when the wait for jobs began */
    gint64 deadline;      /* of the logout, in microseconds */
};

static size_t marked_count(const struct leaving *leaving)
{
    return inbox_status(leaving->mailbox->inbox)->marked_count;
}

static int compare_ids(const void *left, const void *right)
{
    popview_id a = *(const popview_id *)left, b = *(const popview_id *)right;
    return (a > b) - (a < b);
}

static GArray *sorted_marks(const struct leaving *leaving)
{
    GArray *ids = marks_list(leaving->mailbox->inbox);
    g_array_sort(ids, compare_ids);
    return ids;
}

static bool marks_are_as_agreed(const struct leaving *leaving)
{
    g_autoptr(GArray) marks = sorted_marks(leaving);
    return marks->len > 0 && marks->len == leaving->agreed->len &&
           memcmp(marks->data, leaving->agreed->data, marks->len * sizeof(popview_id)) == 0;
}

static void set_farewell(struct leaving *leaving, int status, const char *message)
{
    struct farewell *farewell = &leaving->mailbox->farewell;
    g_free(farewell->message);
    *farewell =
        (struct farewell){status == EX_OK ? leaving->plan.next : NULL, status, g_strdup(message)};
}

static void log_out(struct leaving *leaving)
{
    size_t count = marked_count(leaving);
    g_autofree char *message = NULL;
    if (count > 0 && leaving->plan.drops_marks) {
        marks_clear(leaving->mailbox->inbox);
        message = g_strdup_printf(P_("Dropped %zu mark. Nothing was deleted.",
                                     "Dropped %zu marks. Nothing was deleted.", count),
                                  count);
    } else if (count > 0) {
        message = g_strdup_printf(P_("%zu mark in %s is kept for next time.",
                                     "%zu marks in %s are kept for next time.", count),
                                  count, leaving->mailbox->account->name);
    }
    set_farewell(leaving, EX_OK, message);
    inbox_close(leaving->mailbox->inbox);
    leaving->stage = STAGE_LOGGING_OUT;
    leaving->deadline = g_get_monotonic_time() + LOGOUT_PATIENCE_MS * G_TIME_SPAN_MILLISECOND;
}

static void carry_out(struct leaving *leaving)
{
    leaving->stage = STAGE_IDLE;
    if (!leaving->plan.commits) {
        log_out(leaving);
    } else if (!marks_are_as_agreed(leaving)) { /* a login has restored or dropped some */
        frame_say(leaving->mailbox->frame, MESSAGE_WARNING,
                  _("Nothing was deleted, because the marks have changed since you were asked. "
                    "Press %s to review them."),
                  mailbox_key(leaving->mailbox, ACTION_REVIEW));
    } else {
        leaving->stage = STAGE_COMMITTING;
        commit_start(leaving->mailbox->inbox,
                     leaving->plan.leaves ? POPVIEW_THEN_CLOSE : POPVIEW_THEN_STAY);
        connection_insist(leaving->mailbox->connection);
    }
}

static bool jobs_are_running(const struct leaving *leaving)
{
    const struct mailbox *mailbox = leaving->mailbox;
    return export_is_running(mailbox->exporter) ||
           (leaving->plan.leaves && compose_is_sending(mailbox->compose));
}

static void begin(struct leaving *leaving)
{
    if (!jobs_are_running(leaving)) {
        carry_out(leaving);
        return;
    }
    leaving->stage = STAGE_AWAITING_JOBS;
    leaving->troubles_known = frame_troubles(leaving->mailbox->frame)->len;
    frame_say(leaving->mailbox->frame, MESSAGE_INFO,
              _("Waiting until saving and sending are over. Press %s to stay."),
              mailbox_key(leaving->mailbox, ACTION_CANCEL));
}

static void on_answer(void *context, bool yes)
{
    struct leaving *leaving = context;
    struct mailbox *mailbox = leaving->mailbox;
    if (yes)
        begin(leaving);
    else if (leaving->plan.leaves)
        frame_say(mailbox->frame, MESSAGE_INFO,
                  _("Nothing was deleted. %s reviews the marks, %s drops them and leaves."),
                  mailbox_key(mailbox, ACTION_REVIEW), mailbox_key(mailbox, ACTION_EXIT));
    else
        frame_say(mailbox->frame, MESSAGE_INFO, _("Nothing was deleted."));
}

static void ask(struct leaving *leaving)
{
    struct mailbox *mailbox = leaving->mailbox;
    g_array_unref(leaving->agreed);
    leaving->agreed = sorted_marks(leaving);
    size_t count = leaving->agreed->len;
    struct formatted size = format_size(summary_size_of(mailbox, leaving->agreed));
    g_autofree char *question = g_strdup_printf(
        leaving->plan.leaves ? P_("Delete %zu message (%s) from the server and leave?",
                                  "Delete %zu messages (%s) from the server and leave?", count)
                             : P_("Delete %zu message (%s) from the server?",
                                  "Delete %zu messages (%s) from the server?", count),
        count, size.text);
    if (mailbox->account->trash)
        frame_say(mailbox->frame, MESSAGE_INFO, _("Copies go to %s first."),
                  mailbox->account->trash);
    else if (frame_context(mailbox->frame) == CONTEXT_REVIEW)
        frame_say(mailbox->frame, MESSAGE_INFO, _("This cannot be undone."));
    else
        frame_say(mailbox->frame, MESSAGE_INFO,
                  _("This cannot be undone. To see what will go, answer n and press %s."),
                  mailbox_key(mailbox, ACTION_REVIEW));
    if (sight_covers_marks(&mailbox->sight))
        prompt_confirm(mailbox->frame, question, on_answer, leaving);
    else
        prompt_confirm_in_sight(mailbox->frame, question, on_answer, leaving);
}

bool leaving_holds_marks(struct leaving *leaving)
{
    if (leaving->stage == STAGE_IDLE)
        return false;
    if (leaving->stage != STAGE_LOGGING_OUT)
        frame_say(leaving->mailbox->frame, MESSAGE_INFO,
                  _("Wait until this is over, or press %s to cancel it."),
                  mailbox_key(leaving->mailbox, ACTION_CANCEL));
    return true;
}

static void pursue(struct leaving *leaving, struct plan plan)
{
    if (leaving->stage == STAGE_LOGGING_OUT && plan.leaves) {
        leaving->mailbox->farewell.next = plan.next;
        frame_stop(leaving->mailbox->frame);
    } else if (leaving->plan.commits && leaving->stage != STAGE_IDLE && plan.commits &&
               plan.leaves) {
        leaving->plan.leaves = true;
    } else if (!leaving_holds_marks(leaving)) {
        leaving->plan = plan;
        if (plan.commits)
            ask(leaving);
        else
            begin(leaving);
    }
}

void leaving_commit(struct leaving *leaving)
{
    if (marked_count(leaving) > 0)
        pursue(leaving, (struct plan){.commits = true});
    else
        frame_say(leaving->mailbox->frame, MESSAGE_INFO,
                  _("Nothing is marked. %s marks a message for deletion."),
                  mailbox_key(leaving->mailbox, ACTION_MARK));
}

void leaving_quit(struct leaving *leaving)
{
    bool commits = marked_count(leaving) > 0 || leaving->stage == STAGE_COMMITTING;
    pursue(leaving, (struct plan){.commits = commits, .leaves = true});
}

void leaving_exit(struct leaving *leaving)
{
    pursue(leaving, (struct plan){.drops_marks = true, .leaves = true});
}

void leaving_switch(struct leaving *leaving, const struct account *next)
{
    pursue(leaving, (struct plan){.leaves = true, .next = next});
}

void leaving_abandon(struct leaving *leaving, int signal_number)
{
    struct inbox *inbox = leaving->mailbox->inbox;
    size_t count = marked_count(leaving);
    g_autofree char *message = NULL;
    if (commit_is_running(inbox) && !commit_cancel(inbox))
        message = g_strdup(_("Stopped before the server confirmed the deletion. The next start "
                             "finds out whether the marked messages are gone."));
    else if (count > 0)
        message = g_strdup_printf(P_("Stopped. %zu mark is kept for next time.",
                                     "Stopped. %zu marks are kept for next time.", count),
                                  count);
    set_farewell(leaving, SIGNAL_STATUS_BASE + signal_number, message);
    frame_stop(leaving->mailbox->frame);
}

bool leaving_cancel(struct leaving *leaving)
{
    if (leaving->stage == STAGE_AWAITING_JOBS)
        leaving->stage = STAGE_IDLE;
    else if (leaving->stage != STAGE_COMMITTING)
        return false;
    else if (commit_cancel(leaving->mailbox->inbox))
        leaving->plan.leaves = false;
    else
        frame_say(leaving->mailbox->frame, MESSAGE_INFO,
                  _("It is too late to cancel: the server has been told to delete."));
    return true;
}

static void end_wait(struct leaving *leaving)
{
    struct frame *frame = leaving->mailbox->frame;
    if (frame_troubles(frame)->len == leaving->troubles_known) {
        carry_out(leaving);
    } else {
        leaving->stage = STAGE_IDLE;
        frame_say(frame, MESSAGE_WARNING, _("Because of that, popview stays and deletes nothing."));
    }
}

static void end_commit(struct leaving *leaving)
{
    const struct commit_status *commit = commit_status(leaving->mailbox->inbox);
    leaving->stage = STAGE_IDLE;
    if (leaving->plan.leaves) {
        set_farewell(leaving, commit->exit_status, commit->message);
        frame_stop(leaving->mailbox->frame);
    } else {
        frame_say(leaving->mailbox->frame,
                  commit->phase == COMMIT_DONE ? MESSAGE_SUCCESS : MESSAGE_ERROR, "%s",
                  commit->message);
    }
}

static int time_to_next_stage(void *context)
{
    const struct leaving *leaving = context;
    struct inbox *inbox = leaving->mailbox->inbox;
    switch (leaving->stage) {
    case STAGE_AWAITING_JOBS:
        return jobs_are_running(leaving) ? -1 : 0;
    case STAGE_COMMITTING:
        return commit_is_running(inbox) ? -1 : 0;
    case STAGE_LOGGING_OUT:
        if (inbox_status(inbox)->state == POPVIEW_STATE_CLOSED)
            return 0;
        return (int)MAX(0, (leaving->deadline - g_get_monotonic_time()) / 1000);
    default:
        return -1;
    }
}

static void advance(void *context)
{
    struct leaving *leaving = context;
    if (time_to_next_stage(leaving) != 0)
        return;
    if (leaving->stage == STAGE_AWAITING_JOBS)
        end_wait(leaving);
    else if (leaving->stage == STAGE_COMMITTING)
        end_commit(leaving);
    else
        frame_stop(leaving->mailbox->frame);
    frame_repaint(leaving->mailbox->frame);
}

static const struct watch_ops leaving_watch = {NULL, time_to_next_stage, advance};

void leaving_status(const struct leaving *leaving, struct bar *bar)
{
    if (leaving->stage != STAGE_COMMITTING)
        return;
    const struct commit_status *commit = commit_status(leaving->mailbox->inbox);
    if (commit->phase == COMMIT_COPYING) {
        bar_add(bar, ALIGN_RIGHT, BAR_VITAL, STYLE_ALERT, _("copying to the trash: %zu/%zu"),
                commit->copied, commit->total);
    } else {
        bar_add(bar, ALIGN_RIGHT, BAR_VITAL, STYLE_ALERT, _("deleting"));
    }
}

struct leaving *leaving_new(struct mailbox *mailbox)
{
    struct leaving *leaving = g_new0(struct leaving, 1);
    leaving->mailbox = mailbox;
    leaving->agreed = g_array_new(FALSE, FALSE, sizeof(popview_id));
    frame_watch(mailbox->frame, &leaving_watch, leaving);
    return leaving;
}

void leaving_free(struct leaving *leaving)
{
    frame_unwatch(leaving->mailbox->frame, leaving);
    g_array_unref(leaving->agreed);
    g_free(leaving);
}
