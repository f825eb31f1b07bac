#include "tui/compose/courier.h"

#include "base/i18n.h"
#include "config/password.h"
#include "inbox/inbox.h"
#include "inbox/server_error.h"
#include "outbox/sending.h"
#include "outbox/wording.h"
#include "support/failure.h"
#include "support/secret.h"
#include "support/worker.h"
#include "tui/frame/bar.h"
#include "tui/frame/frame.h"
#include "tui/frame/login.h"

enum {
    THREADS = 4,
    PROGRESS_EVERY_MS = 200,
    GAUGE_FROM_BYTES = 256 * 1024
};

struct courier {
    struct frame *frame;
    struct inbox *inbox;
    struct worker *worker;
    GPtrArray *errands;
    char *typed_password; /* so that the person is asked only once */
    const char *reminder; /* translated, or NULL */
    bool closing;
};

struct errand {
    struct courier *courier;
    struct outbox_item *item;
    struct draft *draft;
    struct sending *sending;
    enum popview_outcome outcome;
};

const struct account *courier_account(const struct courier *courier)
{
    return inbox_account(courier->inbox);
}

static void free_errand(void *data)
{
    struct errand *errand = data;
    prompt_dismiss(errand->courier->frame, errand);
    sending_free(errand->sending);
    draft_free(errand->draft);
    outbox_item_free(errand->item);
    g_free(errand);
}

static void report_trouble(struct courier *courier, enum outbox_state state, const char *reason)
{
    g_autofree char *story = outbox_state_explain(state, reason);
    g_autofree char *advice =
        g_strdup_printf(_("The draft is kept: press %s in the list to open it."),
                        frame_key_name(courier->frame, CONTEXT_LIST, ACTION_DRAFTS));
    frame_say(courier->frame, state == OUTBOX_FAILED ? MESSAGE_ERROR : MESSAGE_WARNING, "%s\n%s",
              story, advice);
    courier->reminder = state == OUTBOX_SENT ? NULL : outbox_state_label(state);
}

/* Mail to oneself should show up without waiting for the next check. */
static void look_for_own_copy(const struct errand *errand)
{
    const struct account *account = courier_account(errand->courier);
    const char *user = account->receive.user;
    if (account->receives_all_it_sends || (user && sending_goes_to(errand->sending, user)))
        inbox_refresh(errand->courier->inbox);
}

static void report(struct errand *errand)
{
    struct courier *courier = errand->courier;
    const GError *trouble = sending_trouble(errand->sending);
    if (failure_status(trouble) == server_error_status(POPVIEW_ERROR_AUTH))
        g_clear_pointer(&courier->typed_password, secret_free);
    if (errand->outcome == POPVIEW_SUBMIT_ACCEPTED && !trouble) {
        frame_say(courier->frame, MESSAGE_SUCCESS, "%s", _("The message was sent."));
        look_for_own_copy(errand);
    } else {
        report_trouble(courier, outbox_state_after(errand->outcome),
                       trouble ? trouble->message : "");
    }
}

static void run(void *job)
{
    struct errand *errand = job;
    errand->outcome = sending_run(errand->sending);
}

static void finish(void *job);

static void on_password(void *context, const char *password)
{
    struct errand *errand = context;
    struct courier *courier = errand->courier;
    if (!password) {
        const char *reason = _("No password was given.");
        sending_abandon(errand->sending, reason);
        report_trouble(courier, OUTBOX_FAILED, reason);
        g_ptr_array_remove(courier->errands, errand);
        return;
    }
    sending_set_password(errand->sending, password);
    if (!courier->typed_password &&
        password_source(courier_account(courier), ACCOUNT_SENDING) == PASSWORD_ASK)
        courier->typed_password = g_strdup(password);
    worker_add(courier->worker, run, finish, errand);
}

static void finish(void *job)
{
    struct errand *errand = job;
    struct courier *courier = errand->courier;
    if (courier->closing)
        return;
    if (errand->outcome != POPVIEW_SUBMIT_NEEDS_PASSWORD) {
        report(errand);
        g_ptr_array_remove(courier->errands, errand);
    } else if (courier->typed_password) {
        on_password(errand, courier->typed_password);
    } else {
        login_get_password(courier->frame, courier_account(courier), ACCOUNT_SENDING, NULL,
                           on_password, errand);
    }
}

static size_t watched_fds(void *context, struct pollfd fds[WATCH_MAX_FDS])
{
    const struct courier *courier = context;
    fds[0] = (struct pollfd){.fd = worker_fd(courier->worker), .events = POLLIN};
    return 1;
}

static int watched_timeout(void *context)
{
    const struct courier *courier = context;
    return worker_pending(courier->worker) > 0 ? PROGRESS_EVERY_MS : -1;
}

static void process(void *context)
{
    struct courier *courier = context;
    worker_process(courier->worker);
    frame_repaint_soon(courier->frame);
}

struct courier *courier_new(struct frame *frame, struct inbox *inbox)
{
    static const struct watch_ops watch = {watched_fds, watched_timeout, process};
    struct courier *courier = g_new0(struct courier, 1);
    courier->frame = frame;
    courier->inbox = inbox;
    courier->worker = worker_new(THREADS);
    courier->errands = g_ptr_array_new_with_free_func(free_errand);
    frame_watch(frame, &watch, courier);
    return courier;
}

void courier_free(struct courier *courier)
{
    courier->closing = true;
    frame_unwatch(courier->frame, courier);
    for (unsigned i = 0; i < courier->errands->len; i++)
        sending_cancel(((struct errand *)courier->errands->pdata[i])->sending);
    worker_free(courier->worker);
    g_ptr_array_unref(courier->errands);
    secret_free(courier->typed_password);
    g_free(courier);
}

bool courier_send(struct courier *courier, struct outbox_item *item, struct draft *draft,
                  GError **error)
{
    struct sending *sending = sending_new(courier_account(courier), item, draft, true, error);
    if (!sending)
        return false;
    struct errand *errand = g_new(struct errand, 1);
    *errand = (struct errand){courier, item, draft, sending, POPVIEW_SUBMIT_WORKING};
    g_ptr_array_add(courier->errands, errand);
    worker_add(courier->worker, run, finish, errand);
    return true;
}

static struct errand *latest(const struct courier *courier)
{
    return courier->errands->len > 0 ? courier->errands->pdata[courier->errands->len - 1] : NULL;
}

bool courier_cancel(struct courier *courier)
{
    if (latest(courier))
        sending_cancel(latest(courier)->sending);
    return latest(courier);
}

size_t courier_count(const struct courier *courier)
{
    return courier->errands->len;
}

void courier_acknowledge(struct courier *courier)
{
    courier->reminder = NULL;
}

void courier_status(const struct courier *courier, struct bar *bar)
{
    if (courier->reminder)
        bar_add(bar, ALIGN_RIGHT, BAR_VITAL, STYLE_ALERT, " %s ", courier->reminder);
    if (!latest(courier))
        return;
    uint64_t done, total;
    sending_progress(latest(courier)->sending, &done, &total);
    bar_add(bar, ALIGN_RIGHT, BAR_VITAL, STYLE_BOLD, "%s", _("Sending..."));
    if (total >= GAUGE_FROM_BYTES)
        bar_add_gauge(bar, done, total);
}
