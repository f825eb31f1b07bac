#include "drop/session.h"

#include "base/clock.h"
#include "base/i18n.h"
#include "drop/blame.h"
#include "drop/commit.h"
#include "drop/login.h"
#include "drop/marks.h"
#include "drop/mirror.h"
#include "drop/receive.h"
#include "drop/schedule.h"
#include "drop/settle.h"
#include "drop/transfer.h"
#include "net/link.h"
#include "proto/sasl.h"

enum {
    KEEP_ALIVE_SECONDS = 60,
    /* The caller gets this long after the last reply to ask for more. */
    GRACE_MS = 1000
};

static int64_t later(int64_t one, int64_t other)
{
    return one > other ? one : other;
}

static int64_t sooner(int64_t one, int64_t other)
{
    return one < other ? one : other;
}

int64_t session_next_login(const struct popview_drop *drop)
{
    return drop->logins ? drop->logged_in_at + (int64_t)drop->lore.offer.login_delay * 1000 : 0;
}

int64_t session_next_refresh(const struct popview_drop *drop)
{
    if (drop->refresh_asked)
        return session_next_login(drop);
    if (drop->options.refresh_seconds == 0)
        return CLOCK_NEVER;
    return later(drop->checked_at + (int64_t)drop->options.refresh_seconds * 1000,
                 session_next_login(drop));
}

static int64_t idle_deadline(const struct popview_drop *drop)
{
    unsigned seconds = drop->options.release_seconds;

    return later(drop->active_at + (int64_t)(seconds ? seconds : KEEP_ALIVE_SECONDS) * 1000,
                 drop->session.pipeline.heard_at + GRACE_MS);
}

/* Whether a new login could start now, and would find every row and mark again by its UID. */
static bool is_dispensable(const struct popview_drop *drop)
{
    return drop->now >= session_next_login(drop) && !marks_need_this_login(drop) &&
           (drop->lore.uidl == POPVIEW_SUPPORTED || drop->table.tally.live == 0);
}

static bool is_undisturbed(const struct popview_drop *drop)
{
    return drop->session.phase == PHASE_ONLINE && !drop->commit.active && !transfers_pending(drop);
}

static bool is_idle(const struct popview_drop *drop)
{
    return is_undisturbed(drop) && command_none_pending(drop);
}

/* A maildrop is a snapshot, so new mail shows only at a new login. */
static void mind_timers(struct popview_drop *drop)
{
    bool refresh_due = drop->now >= session_next_refresh(drop);

    if (refresh_due && drop->refresh_asked && is_undisturbed(drop)) {
        drop->session.phase = PHASE_LEAVING;
    } else if (refresh_due && is_idle(drop)) {
        drop->checked_at = drop->now;
        drop->refresh_asked =
            is_dispensable(drop) || (drop_may_have_top(drop) && !marks_need_this_login(drop));
        if (drop->refresh_asked)
            drop->session.phase = PHASE_LEAVING;
    } else if (is_idle(drop) && drop->now >= idle_deadline(drop)) {
        if (drop->options.release_seconds > 0 && is_dispensable(drop)) {
            drop->session.phase = PHASE_LEAVING;
        } else {
            drop->active_at = drop->now;
            command_add_plain(drop, COMMAND_NOOP, 0);
        }
    }
}

static void mind_cancelled_transfer(struct popview_drop *drop)
{
    struct session *session = &drop->session;

    if (session->abandon_at == 0 || drop->now < session->abandon_at)
        return;
    session->abandon_at = 0;
    if (is_dispensable(drop) && !drop->commit.irrevocable) {
        server_note(drop->server, "reconnecting to get rid of a cancelled transfer");
        drop->refresh_asked = true;
        session->phase = PHASE_OVER;
    }
}

static void work(struct popview_drop *drop)
{
    settle_if_complete(drop);
    if (drop->order_changed && drop->now >= drop->order_due)
        drop_publish_order(drop);
    transfers_sweep(drop);
    if (drop->session.quitting)
        return;
    if (drop->refresh_asked)
        mind_timers(drop);
    if (drop->session.phase != PHASE_ONLINE)
        return;
    blame_review_pipelining(drop);
    schedule_commands(drop);
    /* Scheduling can decide doubtful numbers without sending anything. */
    drop->wake |= !drop->synchronized && drop->session.survey.unidentified == 0 &&
                  drop->session.survey.doubtful == 0;
    commit_advance(drop);
    if (!drop->wake)
        mind_timers(drop);
}

/* QUIT goes out only with no DELE standing, and never where it might delete what was read. */
static void leave(struct popview_drop *drop)
{
    struct session *session = &drop->session;
    bool deleting = session->mirror.acknowledged > 0 || session->mirror.unanswered > 0;

    if (!command_none_pending(drop)) {
        if (drop->close_asked && !deleting && !session->mirror.was_reset && !session->quitting &&
            (!session->retrieved || drop->transfers.asked.first))
            session->phase = PHASE_OVER;
    } else if (deleting) {
        session->mirror.reset_due = true;
        mirror_reset_if_due(drop);
    } else if (drop_is_tainted(drop)) {
        session->phase = PHASE_OVER;
    } else {
        session->quitting = true;
        command_add_plain(drop, COMMAND_QUIT, 0);
    }
}

static void send_commands(struct popview_drop *drop)
{
    struct session *session = &drop->session;

    if (drop->close_asked && session->phase == PHASE_LOGIN)
        session->phase = PHASE_OVER;
    if (drop->close_asked && session->phase == PHASE_ONLINE && !drop->commit.irrevocable)
        session->phase = PHASE_LEAVING;
    mind_cancelled_transfer(drop);
    if (session->phase == PHASE_OVER)
        return;

    command_open_flight(drop);
    if (session->phase == PHASE_LOGIN)
        login_advance(drop);
    if (session->phase == PHASE_ONLINE)
        work(drop);
    if (transfers_await_confirmation(drop) && command_none_pending(drop))
        command_add_plain(drop, COMMAND_NOOP, 0);
    if (session->phase == PHASE_LEAVING)
        leave(drop);
    command_close_flight(drop);
}

void session_turn(struct popview_drop *drop)
{
    struct session *session = &drop->session;

    link_process(session->link);
    receive_replies(drop);
    if (drop->now >= blame_stall_deadline(drop))
        drop_fail(drop, POPVIEW_ERROR_TIMEOUT, NULL, _("The server stopped answering."));
    if (!drop_failed(drop) && link_state(session->link) != LINK_FAILED)
        send_commands(drop);
    if (!drop_failed(drop) && link_state(session->link) == LINK_FAILED)
        session->fault = *link_error(session->link);
}

int64_t session_deadline(const struct popview_drop *drop)
{
    int64_t deadline = blame_stall_deadline(drop);

    if (drop->session.abandon_at)
        deadline = sooner(deadline, drop->session.abandon_at);
    if (is_idle(drop))
        deadline = sooner(deadline, idle_deadline(drop));
    if (is_idle(drop) || (drop->refresh_asked && is_undisturbed(drop)))
        deadline = sooner(deadline, session_next_refresh(drop));
    return deadline;
}

bool session_open(struct popview_drop *drop)
{
    struct session *session = &drop->session;

    session->phase = PHASE_LOGIN;
    drop->folder_changed = false;
    session->link = link_open(drop->server);
    if (session->link)
        command_await_greeting(drop);
    else
        drop_fail_memory(drop);
    /* The route may have changed. */
    drop->window = (struct window){0};
    return !drop_failed(drop);
}

void session_close(struct popview_drop *drop)
{
    struct session *session = &drop->session;

    if (session->link) {
        link_abort(session->link);
        link_close(drop->closed_link);
        drop->closed_link = session->link;
    }
    sasl_free(session->login.sasl);
    pop3_reader_free(&session->pop3);
    pop2_reader_free(&session->pop2);
    buffer_free(&session->input);
    buffer_free(&session->head);
    buffer_free(&session->pipeline.awaited);
    buffer_free(&session->pipeline.backlog);
    *session = (struct session){0};
}
