#include "tui/mailbox/connection.h"

#include "base/i18n.h"
#include "config/password.h"
#include "inbox/server_error.h"
#include "tui/frame/login.h"

enum {
    SECOND_MS = 1000,
    MINUTE_MS = 60 * SECOND_MS
};

enum login_step {
    LOGIN_FREE,
    LOGIN_ASKING,
    LOGIN_RENEWING, /* password-command runs again after a refusal */
    LOGIN_STUCK     /* until the person asks for another try */
};

struct connection {
    struct mailbox *mailbox;
    enum popview_state state;
    char *trouble;

    enum login_step step;
    bool may_renew;
    char *password_digest; /* to notice that a command gave the refused password again */
};

static const struct popview_status *status_of(const struct connection *connection)
{
    return inbox_status(connection->mailbox->inbox);
}

/* Wakes the loop when the countdown to the next try changes. */
static int countdown_timeout(void *context)
{
    const struct popview_status *status = status_of(context);
    if (status->state != POPVIEW_STATE_WAITING || status->retry_in_ms == 0)
        return -1;
    unsigned unit = status->retry_in_ms > MINUTE_MS ? MINUTE_MS : SECOND_MS;
    return (int)((status->retry_in_ms - 1) % unit + 1);
}

static void count_down(void *context)
{
    frame_repaint_soon(((struct connection *)context)->mailbox->frame);
}

static const struct watch_ops countdown_watch = {NULL, countdown_timeout, count_down};

struct connection *connection_new(struct mailbox *mailbox)
{
    enum popview_auth auth = mailbox->account->receive.auth;
    struct connection *connection = g_new0(struct connection, 1);
    connection->mailbox = mailbox;
    connection->may_renew = auth == POPVIEW_AUTH_XOAUTH2 || auth == POPVIEW_AUTH_OAUTHBEARER;
    frame_watch(mailbox->frame, &countdown_watch, connection);
    return connection;
}

void connection_free(struct connection *connection)
{
    frame_unwatch(connection->mailbox->frame, connection);
    g_free(connection->trouble);
    g_free(connection->password_digest);
    g_free(connection);
}

static void forget_trouble(struct connection *connection)
{
    if (connection->trouble)
        frame_unsay(connection->mailbox->frame, connection->trouble);
    g_clear_pointer(&connection->trouble, g_free);
}

/* The same fault is told once, however often the engine tries again. Takes trouble. */
static void report(struct connection *connection, enum message_level level, char *trouble)
{
    if (g_strcmp0(trouble, connection->trouble) == 0) {
        g_free(trouble);
        return;
    }
    forget_trouble(connection);
    frame_say(connection->mailbox->frame, level, "%s", trouble);
    connection->trouble = trouble;
}

static void report_failure(struct connection *connection, enum message_level level,
                           const char *advice)
{
    /* The server's words come last, since nothing shows where they end. */
    struct popview_error error = status_of(connection)->error;
    g_autofree char *ours = g_strjoin(" ", error.explanation, advice, NULL);
    error.explanation = ours;
    report(connection, level, server_error_text(&error));
}

static enum password_source source_of(const struct connection *connection)
{
    return password_source(connection->mailbox->account, ACCOUNT_RECEIVING);
}

static void get_stuck(struct connection *connection, bool refused)
{
    const char *key = mailbox_key(connection->mailbox, ACTION_CHECK_MAIL);
    g_autofree char *advice = g_strdup_printf(source_of(connection) == PASSWORD_COMMAND
                                                  ? _("Press %s to run password-command again.")
                                                  : _("Press %s to type a password."),
                                              key);
    connection->step = LOGIN_STUCK;
    if (!refused) {
        report(connection, MESSAGE_WARNING,
               g_strjoin(" ", _("You are not logged in."), advice, NULL));
        return;
    }
    const char *hint = password_hint(connection->mailbox->account, ACCOUNT_RECEIVING);
    g_autofree char *hinted = hint ? g_strjoin(" ", hint, advice, NULL) : NULL;
    report_failure(connection, MESSAGE_ERROR, hint ? hinted : advice);
}

static void on_password(void *context, const char *password)
{
    struct connection *connection = context;
    if (!password) {
        get_stuck(connection, false);
        return;
    }
    g_autofree char *old_digest = connection->password_digest;
    connection->password_digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, password, -1);
    if (connection->step == LOGIN_RENEWING &&
        g_strcmp0(old_digest, connection->password_digest) == 0) {
        get_stuck(connection, true);
        return;
    }
    connection->step = LOGIN_FREE;
    forget_trouble(connection);
    inbox_set_password(connection->mailbox->inbox, password);
}

static void get_password(struct connection *connection, enum login_step step, const char *refusal)
{
    struct mailbox *mailbox = connection->mailbox;
    connection->step = step;
    login_get_password(mailbox->frame, mailbox->account, ACCOUNT_RECEIVING, refusal, on_password,
                       connection);
}

void connection_start(struct connection *connection)
{
    if (source_of(connection) != PASSWORD_NOT_NEEDED)
        get_password(connection, LOGIN_ASKING, NULL);
}

static bool was_refused(const struct connection *connection)
{
    return status_of(connection)->error.kind == POPVIEW_ERROR_AUTH;
}

static void ask_after_refusal(struct connection *connection)
{
    g_autofree char *refusal = server_error_text(&status_of(connection)->error);
    get_password(connection, LOGIN_ASKING, refusal);
}

/* A token expires, so its command gets one more run. A refused password is never sent again. */
static void supply_password(struct connection *connection)
{
    enum password_source source = source_of(connection);
    if (!was_refused(connection)) {
        get_password(connection, LOGIN_ASKING, NULL);
    } else if (source == PASSWORD_ASK) {
        ask_after_refusal(connection);
    } else if (source == PASSWORD_COMMAND && connection->may_renew) {
        connection->may_renew = false;
        get_password(connection, LOGIN_RENEWING, NULL);
    } else {
        get_stuck(connection, true);
    }
}

static void enter_state(struct connection *connection, enum popview_state state)
{
    enum popview_error_kind cause = status_of(connection)->error.kind;
    /* Servers hang up all the time. It is worth a word only if the next try fails too. */
    bool routine = connection->state == POPVIEW_STATE_ONLINE && cause == POPVIEW_ERROR_CLOSED;
    connection->state = state;
    frame_repaint_soon(connection->mailbox->frame);
    if (state == POPVIEW_STATE_ONLINE) {
        connection->may_renew = true;
        forget_trouble(connection);
    } else if (state == POPVIEW_STATE_FAILED) {
        g_autofree char *advice = g_strdup_printf(
            _("Press %s to try again."), mailbox_key(connection->mailbox, ACTION_CHECK_MAIL));
        report_failure(connection, MESSAGE_ERROR, advice);
    } else if (state == POPVIEW_STATE_WAITING && cause != POPVIEW_OK && !routine) {
        report_failure(connection, MESSAGE_WARNING, NULL);
    }
}

void connection_update(struct connection *connection)
{
    enum popview_state state = status_of(connection)->state;
    if (state != connection->state)
        enter_state(connection, state);
    if (state == POPVIEW_STATE_NEEDS_PASSWORD && connection->step == LOGIN_FREE)
        supply_password(connection);
}

void connection_insist(struct connection *connection)
{
    if (connection->step != LOGIN_STUCK)
        return;
    if (source_of(connection) != PASSWORD_COMMAND && was_refused(connection))
        ask_after_refusal(connection);
    else
        get_password(connection, LOGIN_ASKING, NULL);
}

static unsigned round_up(unsigned milliseconds, unsigned unit)
{
    return milliseconds / unit + (milliseconds % unit > 0);
}

/* LOGIN-DELAY can hold a check back. */
static void announce_check(struct frame *frame, unsigned delay_ms)
{
    bool in_minutes = delay_ms > MINUTE_MS;
    unsigned count = round_up(delay_ms, in_minutes ? MINUTE_MS : SECOND_MS);
    if (count == 0)
        frame_say(frame, MESSAGE_INFO, _("Checking for new mail..."));
    else
        frame_say(frame, MESSAGE_INFO,
                  in_minutes ? P_("The server allows the next check in %u minute.",
                                  "The server allows the next check in %u minutes.", count)
                             : P_("The server allows the next check in %u second.",
                                  "The server allows the next check in %u seconds.", count),
                  count);
}

void connection_check_mail(struct connection *connection)
{
    /* Whatever comes of this try is news, even if it is the same as before. */
    forget_trouble(connection);
    connection->state = POPVIEW_STATE_NEW;
    bool was_stuck = connection->step == LOGIN_STUCK;
    connection_insist(connection);
    inbox_refresh(connection->mailbox->inbox);
    if (!was_stuck)
        announce_check(connection->mailbox->frame, status_of(connection)->refresh_in_ms);
}

const char *connection_trouble(const struct connection *connection)
{
    return connection->trouble;
}

static char *waiting_text(unsigned milliseconds)
{
    if (milliseconds > MINUTE_MS)
        return g_strdup_printf(_("offline, retry in %u min"), round_up(milliseconds, MINUTE_MS));
    return g_strdup_printf(_("offline, retry in %u s"), round_up(milliseconds, SECOND_MS));
}

char *connection_state_text(const struct popview_status *status)
{
    switch (status->state) {
    case POPVIEW_STATE_NEW:
    case POPVIEW_STATE_CONNECTING:
        return g_strdup(_("connecting"));
    case POPVIEW_STATE_NEEDS_PASSWORD:
        return g_strdup(_("not logged in"));
    case POPVIEW_STATE_LOGGING_IN:
        return g_strdup(_("logging in"));
    case POPVIEW_STATE_ONLINE:
        return g_strdup(_("online"));
    case POPVIEW_STATE_RELEASED:
        /* TRANSLATORS: Logged out for now, so that other devices can get at the mailbox. */
        return g_strdup(_("idle, unlocked"));
    case POPVIEW_STATE_WAITING:
        return waiting_text(status->retry_in_ms);
    case POPVIEW_STATE_CLOSING:
    case POPVIEW_STATE_CLOSED:
        return g_strdup(_("logging out"));
    default:
        return g_strdup(_("offline"));
    }
}

static void add_encryption(struct connection *connection, struct bar *bar)
{
    const struct account *account = connection->mailbox->account;
    const struct popview_connection *link = &status_of(connection)->connection;
    if (link->encrypted)
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, "%s", link->tls_version);
    else if (account->receive.tls == POPVIEW_TLS_NONE && account->tunnel_command)
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, _("tunnel"));
    else if (account->receive.tls == POPVIEW_TLS_NONE)
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_ALERT, _("not encrypted"));
}

void connection_status(struct connection *connection, struct bar *bar)
{
    const struct popview_status *status = status_of(connection);
    if (status->state == POPVIEW_STATE_ONLINE && status->listing) {
        /* TRANSLATORS: Before a progress bar, while the headers are being fetched. */
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, _("listing"));
        bar_add_gauge(bar, status->listed_count, status->count);
    } else {
        g_autofree char *state = connection_state_text(status);
        bool stalled = status->state == POPVIEW_STATE_WAITING ||
                       status->state == POPVIEW_STATE_FAILED || connection->step == LOGIN_STUCK;
        bar_add(bar, ALIGN_RIGHT, BAR_VITAL, stalled ? STYLE_ALERT : STYLE_PLAIN, "%s", state);
    }
    add_encryption(connection, bar);
}
