#include "cli/batch.h"

#include <unistd.h>

#include "base/i18n.h"
#include "cli/output.h"
#include "config/password.h"
#include "inbox/commit.h"
#include "inbox/marks.h"
#include "inbox/server_error.h"
#include "support/failure.h"
#include "support/secret.h"

enum {
    /* Quick work shows no progress at all. */
    FIRST_PROGRESS_MS = 400,
    NEXT_PROGRESS_MS = 100
};

static gint64 now_ms(void)
{
    return g_get_monotonic_time() / 1000;
}

static void print_notices(struct inbox *inbox)
{
    enum inbox_notice_level level;
    for (char *notice; (notice = inbox_take_notice(inbox, &level)); g_free(notice))
        if (level == INBOX_NOTICE_WARNING)
            output_warn(notice);
}

static bool check_connection(struct inbox *inbox, GError **error)
{
    const struct popview_status *status = inbox_status(inbox);
    if (status->state != POPVIEW_STATE_FAILED && status->state != POPVIEW_STATE_WAITING &&
        status->state != POPVIEW_STATE_NEEDS_PASSWORD && status->state != POPVIEW_STATE_CLOSED)
        return true;
    if (status->error.kind == POPVIEW_OK)
        return failure_set(error, EX_TEMPFAIL, _("The connection ended before the work was done."));
    return server_error_fail(error, &status->error);
}

/* Sleeps until the inbox has work, but no longer than most_ms. True if there is input instead. */
static bool sleep_on(struct inbox *inbox, bool watches_input, int most_ms)
{
    struct pollfd fds[1 + INBOX_MAX_FDS] = {{watches_input ? STDIN_FILENO : -1, POLLIN, 0}};
    size_t count = 1 + inbox_fds(inbox, fds + 1);
    int timeout = inbox_timeout(inbox);
    if (timeout < 0 || (most_ms >= 0 && most_ms < timeout))
        timeout = most_ms;
    return poll(fds, count, timeout) > 0 && fds[0].revents != 0;
}

bool batch_wait(struct inbox *inbox, const struct batch_wait *wait, GError **error)
{
    bool shows_progress = wait->describe && isatty(STDERR_FILENO);
    gint64 progress_due = now_ms() + FIRST_PROGRESS_MS;
    bool over;
    for (;;) {
        inbox_process(inbox);
        print_notices(inbox);
        over = wait->is_over && wait->is_over(wait->context);
        if (over || !check_connection(inbox, error))
            break;
        if (shows_progress && now_ms() >= progress_due) {
            g_autofree char *text = wait->describe(wait->context);
            output_progress(text);
            progress_due = now_ms() + NEXT_PROGRESS_MS;
        }
        over = sleep_on(inbox, wait->watches_input, shows_progress ? NEXT_PROGRESS_MS : -1);
        if (over)
            break;
    }
    output_progress(NULL);
    return over;
}

/* ---- Opening and closing ---- */

static bool is_complete(void *inbox)
{
    return inbox_is_complete(inbox);
}

static char *describe_listing(void *inbox)
{
    const struct popview_status *status = inbox_status(inbox);
    if (status->state != POPVIEW_STATE_ONLINE)
        return g_strdup(_("Connecting..."));
    return g_strdup_printf(_("Listing: %zu of %zu"), status->listed_count, status->count);
}

struct inbox *batch_open(const struct account *account, enum inbox_mode mode, GError **error)
{
    char *password = NULL;
    if (!account_check(account, ACCOUNT_RECEIVING, error) ||
        !password_get_or_prompt(account, ACCOUNT_RECEIVING, &password, error))
        return NULL;
    struct inbox *inbox = inbox_open(account, mode, error);
    if (inbox && password)
        inbox_set_password(inbox, password);
    secret_free(password);
    if (!inbox)
        return NULL;
    inbox_start(inbox);
    if (!batch_wait(inbox, &(struct batch_wait){is_complete, describe_listing, inbox, false},
                    error)) {
        password_add_hint(account, ACCOUNT_RECEIVING, *error);
        g_clear_pointer(&inbox, batch_close);
    }
    return inbox;
}

void batch_leave(struct inbox *inbox)
{
    inbox_close(inbox);
    for (inbox_process(inbox); inbox_status(inbox)->state != POPVIEW_STATE_CLOSED;
         inbox_process(inbox))
        sleep_on(inbox, false, -1);
    print_notices(inbox);
}

void batch_close(struct inbox *inbox)
{
    if (!inbox)
        return;
    batch_leave(inbox);
    inbox_free(inbox);
}

/* ---- Deleting ---- */

static bool is_committed(void *inbox)
{
    return !commit_is_running(inbox);
}

static char *describe_commit(void *inbox)
{
    const struct commit_status *status = commit_status(inbox);
    if (status->phase == COMMIT_COPYING)
        return g_strdup_printf(_("Copying to the trash: %zu of %zu"), status->copied,
                               status->total);
    return g_strdup(_("Deleting..."));
}

bool batch_delete(struct inbox *inbox, const GArray *ids, const char **report, GError **error)
{
    marks_set(inbox, (const popview_id *)(const void *)ids->data, ids->len, true);
    commit_start(inbox, POPVIEW_THEN_CLOSE);
    if (!batch_wait(inbox, &(struct batch_wait){is_committed, describe_commit, inbox, false},
                    error))
        return false;
    const struct commit_status *status = commit_status(inbox);
    *report = status->message;
    if (status->phase != COMMIT_DONE)
        return failure_set(error, status->exit_status, "%s", status->message);
    if (status->deleted < ids->len)
        return failure_set(error, EX_TEMPFAIL, _("Only %zu of %u messages could be deleted."),
                           status->deleted, ids->len);
    return true;
}
