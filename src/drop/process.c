/* The turn of a drop: when to connect, and what follows when a connection ends. */
#include "base/clock.h"
#include "base/i18n.h"
#include "drop/blame.h"
#include "drop/commit.h"
#include "drop/session.h"
#include "drop/transfer.h"
#include "net/link.h"

enum {
    QUICK_RETRY_MS = 200,
    FIRST_BACK_OFF_MS = 1000,
    LONGEST_BACK_OFF_MS = 60 * 1000,
    /* A connection that lasted this long was sound, even if it achieved nothing. */
    SOUND_MS = 10 * 1000,
    LOCK_RETRIES = 3,
    /* Where UIDs change at every login, each connection would seem to make headway. */
    MOST_ROUTINE_CUTS = 100,
    BRIEF_PAUSE_MS = 5000,
    CLOSING_MS = 2000
};

static bool is_awaited(const struct popview_drop *drop)
{
    return drop->commit.active || transfers_pending(drop);
}

static bool has_work(const struct popview_drop *drop)
{
    return is_awaited(drop) || drop->table.tally.wanted > 0 || drop_is_listing(drop);
}

/* Many servers announce a delay and enforce none, so it is tested once for someone who waits. */
static int64_t earliest_login(const struct popview_drop *drop, bool haste)
{
    return haste && !drop->lore.delay_enforced ? 0 : session_next_login(drop);
}

/* A caller that turned reconnecting off gives up on WAITING, so a brief pause is not called that.
 */
static void wait_until(struct popview_drop *drop, int64_t time)
{
    bool brief = time - drop->now <= (drop->options.reconnect ? 0 : BRIEF_PAUSE_MS);

    drop->retry_at = time;
    drop_set_state(drop, brief ? POPVIEW_STATE_CONNECTING : POPVIEW_STATE_WAITING);
}

static void give_up_requests(struct popview_drop *drop, const struct error *reason)
{
    transfers_fail(drop, reason);
    commit_fail(drop, reason);
}

static bool will_pass(const struct popview_drop *drop, enum popview_error_kind kind,
                      bool was_online)
{
    switch (kind) {
    case POPVIEW_ERROR_IN_USE:
        /* It may be our own last connection that still holds the lock. */
        return drop->options.reconnect || (drop->logins > 0 && drop->failures < LOCK_RETRIES);
    case POPVIEW_ERROR_PROTOCOL:
    case POPVIEW_ERROR_TLS:
        /* From a server that has never worked, these mean wrong settings. */
        return drop->options.reconnect && (was_online || drop->logins > 0);
    case POPVIEW_ERROR_RESOLVE:
    case POPVIEW_ERROR_CONNECT:
    case POPVIEW_ERROR_TIMEOUT:
    case POPVIEW_ERROR_CLOSED:
    case POPVIEW_ERROR_LOGIN_DELAY:
    case POPVIEW_ERROR_TEMPORARY:
    case POPVIEW_ERROR_REFUSED:
        return drop->options.reconnect;
    default:
        return false;
    }
}

/* Some servers cut every connection after a while. With UIDs, the work goes on where it was. */
static bool is_routine_cut(const struct popview_drop *drop)
{
    return drop->session.fault.kind == POPVIEW_ERROR_CLOSED && drop->session.progressed &&
           drop->lore.uidl == POPVIEW_SUPPORTED &&
           drop->session.survey.unidentified < drop->table.slot_count && !drop->session.quitting &&
           drop->logins <= MOST_ROUTINE_CUTS;
}

static void back_off(struct popview_drop *drop, bool was_sound)
{
    int64_t pause = QUICK_RETRY_MS;

    if (was_sound) {
        drop->failures = 0;
    } else {
        pause = (int64_t)FIRST_BACK_OFF_MS << (drop->failures < 8 ? drop->failures : 8);
        pause = pause < LONGEST_BACK_OFF_MS ? pause : LONGEST_BACK_OFF_MS;
        drop->failures++;
    }
    int64_t allowed = earliest_login(drop, is_awaited(drop));
    if (drop->error.kind == POPVIEW_ERROR_LOGIN_DELAY && allowed <= drop->now)
        allowed = drop->now + (int64_t)drop->lore.offer.login_delay * 1000;
    wait_until(drop, allowed > drop->now + pause ? allowed : drop->now + pause);
}

static void ask_password_again(struct popview_drop *drop)
{
    buffer_free(&drop->password);
    drop->has_password = false;
    drop_set_state(drop, POPVIEW_STATE_NEEDS_PASSWORD);
}

static void recover(struct popview_drop *drop)
{
    bool was_online = drop->session.phase >= PHASE_ONLINE;
    bool was_sound =
        was_online && (drop->session.progressed || drop->now - drop->logged_in_at >= SOUND_MS);
    bool routine = is_routine_cut(drop);
    bool forgiven = blame_offer(drop) || blame_pipelining(drop);
    bool sidestepped = !forgiven && blame_message(drop);
    struct error fault = drop->session.fault;

    server_note(drop->server, "connection failed: %s", fault.explanation);
    blame_lost_step(drop);
    sidestepped |= fault.kind == POPVIEW_ERROR_LIMIT && command_current(drop).kind == COMMAND_BODY;
    transfers_interrupt(drop, &fault, forgiven);
    session_close(drop);
    drop->error = fault;
    drop->hurry = drop->refresh_asked = false;
    drop->lore.delay_enforced |= fault.kind == POPVIEW_ERROR_LOGIN_DELAY;
    commit_interrupt(drop, &fault, was_online || forgiven);

    drop->wake = true;
    if (drop->close_asked)
        return;
    if (forgiven)
        wait_until(drop, earliest_login(drop, true));
    else if (fault.kind == POPVIEW_ERROR_AUTH && drop->lore.mechanism != POPVIEW_AUTH_EXTERNAL)
        ask_password_again(drop);
    else if (routine || will_pass(drop, fault.kind, was_online) ||
             (sidestepped && drop->options.reconnect))
        back_off(drop, was_sound || sidestepped);
    else
        drop_set_state(drop, POPVIEW_STATE_FAILED);
}

static void end_session(struct popview_drop *drop)
{
    enum phase phase = drop->session.phase;
    struct error closed;

    if (drop->state == POPVIEW_STATE_NEEDS_PASSWORD && !drop->has_password) {
        /* The server tired of waiting for the person, which is no fault of either. */
        session_close(drop);
    } else if (phase == PHASE_OVER || phase == PHASE_LEAVING) {
        error_set(&closed, POPVIEW_ERROR_CLOSED, _("The connection was closed."));
        transfers_interrupt(drop, &closed, true);
        session_close(drop);
        drop->failures = 0;
    } else {
        recover(drop);
    }
    drop->wake = true;
}

static void connect_now(struct popview_drop *drop)
{
    drop->hurry = false;
    bool opened = session_open(drop);
    drop_set_state(drop, POPVIEW_STATE_CONNECTING);
    if (!opened)
        recover(drop);
}

/* When a drop without a connection makes one; or CLOCK_NEVER. */
static int64_t next_connection(const struct popview_drop *drop)
{
    switch (drop->state) {
    case POPVIEW_STATE_NEW:
        return 0;
    case POPVIEW_STATE_NEEDS_PASSWORD:
        return drop->has_password ? 0 : CLOCK_NEVER;
    case POPVIEW_STATE_FAILED:
        return drop->refresh_asked ? 0 : CLOCK_NEVER;
    case POPVIEW_STATE_CONNECTING:
        return drop->retry_at;
    case POPVIEW_STATE_WAITING:
        return drop->hurry && earliest_login(drop, true) < drop->retry_at
                   ? earliest_login(drop, true)
                   : drop->retry_at;
    case POPVIEW_STATE_ONLINE:
    case POPVIEW_STATE_RELEASED:
        return has_work(drop) ? earliest_login(drop, is_awaited(drop)) : session_next_refresh(drop);
    default:
        return CLOCK_NEVER;
    }
}

static void stay_offline(struct popview_drop *drop)
{
    bool logged_out = drop->state == POPVIEW_STATE_ONLINE || drop->state == POPVIEW_STATE_RELEASED;

    if (drop->state == POPVIEW_STATE_FAILED) {
        give_up_requests(drop, &drop->error);
    } else if (logged_out && has_work(drop)) {
        error_set(&drop->error, POPVIEW_ERROR_LOGIN_DELAY,
                  _("The server does not allow another login so soon. Wait a few minutes."));
        wait_until(drop, next_connection(drop));
    } else if (logged_out) {
        drop_set_state(drop, POPVIEW_STATE_RELEASED);
    }
}

static void advance_closing(struct popview_drop *drop)
{
    struct error reason;

    if (drop->close_by == 0) {
        drop->close_by = drop->now + CLOSING_MS + 4 * drop->window.round_trip;
        drop_set_state(drop, POPVIEW_STATE_CLOSING);
    }
    if (drop->session.link && drop->now < drop->close_by)
        return;
    session_close(drop);
    buffer_free(&drop->password);
    error_set(&reason, POPVIEW_ERROR_CANCELLED, _("The connection was closed."));
    give_up_requests(drop, &reason);
    drop_set_state(drop, POPVIEW_STATE_CLOSED);
}

void popview_drop_process(struct popview_drop *drop)
{
    if (drop->state == POPVIEW_STATE_CLOSED)
        return;
    drop->wake = false;
    drop->now = clock_now_ms();
    if (drop->stirred)
        drop->active_at = drop->now;
    drop->stirred = false;

    transfers_sweep(drop);
    commit_tidy(drop);
    if (!drop->session.link && !drop->close_asked) {
        if (drop->now >= next_connection(drop))
            connect_now(drop);
        else
            stay_offline(drop);
    }
    if (drop->session.link) {
        session_turn(drop);
        if (drop_failed(drop) || drop->session.phase == PHASE_OVER)
            end_session(drop);
    }
    transfers_sweep(drop);
    commit_tidy(drop);
    if (drop->order_changed && drop->now >= drop->order_due)
        drop_publish_order(drop);
    if (drop->close_asked)
        advance_closing(drop);
}

size_t popview_drop_fds(const struct popview_drop *drop, struct pollfd fds[POPVIEW_MAX_FDS])
{
    return drop->session.link ? link_fds(drop->session.link, fds) : 0;
}

int popview_drop_timeout(const struct popview_drop *drop)
{
    const struct link *link = drop->session.link;

    if (drop->state == POPVIEW_STATE_CLOSED)
        return -1;
    if (drop->wake || drop->transfers.sweep_due || drop_failed(drop))
        return 0;
    int timeout = link ? clock_sooner(link_timeout(link), clock_timeout(session_deadline(drop)))
                       : clock_timeout(next_connection(drop));
    if (drop->order_changed)
        timeout = clock_sooner(timeout, clock_timeout(drop->order_due));
    return drop->close_by ? clock_sooner(timeout, clock_timeout(drop->close_by)) : timeout;
}
