/* popview send */
#include <errno.h>
#include <signal.h>
#include <unistd.h>

#include "base/i18n.h"
#include "cli/commands.h"
#include "cli/output.h"
#include "config/password.h"
#include "draft/envelope.h"
#include "outbox/sending.h"
#include "outbox/wording.h"
#include "support/failure.h"
#include "support/secret.h"
#include "support/stream.h"

static const int stopping_signals[] = {SIGHUP, SIGINT, SIGTERM};
static struct sending *_Atomic interruptible;

static struct draft *read_input(GError **error)
{
    if (isatty(STDIN_FILENO))
        output_warn(_("Type the headers, an empty line and the text, then press Ctrl-D."));
    g_autoptr(GString) input = stream_read(STDIN_FILENO, DRAFT_SIZE_MAX + 1);
    if (!input)
        failure_set(error, EX_IOERR, _("Cannot read standard input: %s."), g_strerror(errno));
    return input ? draft_parse(input->str, input->len, error) : NULL;
}

static bool complete(struct draft *draft, const struct account *account,
                     const GPtrArray *attachments, GError **error)
{
    /* Input may be someone else's mail, which must not be able to name a local file. */
    if (draft->attachments->len > 0)
        return failure_set(error, EX_DATAERR,
                           _("An Attach header is not obeyed here. Use --attach FILE."));
    for (guint i = 0; i < attachments->len; i++)
        if (!draft_attach(draft, attachments->pdata[i], error))
            return false;
    if (!draft_header(draft, "From") && account->from)
        draft_add_header(draft, "From", account->from);
    struct envelope *envelope = envelope_new(draft, error);
    bool sendable = envelope;
    envelope_free(envelope);
    return sendable;
}

static bool holds(const struct outbox_item *item, const char *account, const GString *text)
{
    g_autoptr(GString) stored =
        g_str_equal(item->account, account) ? outbox_item_load(item, text->len + 1, NULL) : NULL;
    return stored && g_string_equal(stored, text);
}

/* A script that tries again takes over the draft that it left, so that none stays behind. */
static struct outbox_item *store(const struct draft *draft, const char *account, GError **error)
{
    g_autoptr(GString) text = draft_to_text(draft);
    g_autoptr(GPtrArray) waiting = outbox_list();
    struct outbox_item *item = NULL;
    for (unsigned i = 0; !item && i < waiting->len; i++) {
        const struct outbox_item *listed = waiting->pdata[i];
        if (listed->state != OUTBOX_SENT && holds(listed, account, text))
            item = outbox_item_open(listed->id, NULL);
    }
    item = item ? item : outbox_item_create(account, error);
    if (item && !outbox_item_store_text(item, text, error))
        g_clear_pointer(&item, outbox_item_free);
    return item;
}

static void on_signal(int number G_GNUC_UNUSED)
{
    sending_cancel(interruptible);
}

/* A signal cancels rather than kills, so that the outcome is still told and stored. */
static enum popview_outcome run_interruptibly(struct sending *sending)
{
    const struct sigaction cancel = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    struct sigaction before[G_N_ELEMENTS(stopping_signals)];
    interruptible = sending;
    for (size_t i = 0; i < G_N_ELEMENTS(stopping_signals); i++) {
        sigaction(stopping_signals[i], NULL, &before[i]);
        if (before[i].sa_handler != SIG_IGN)
            sigaction(stopping_signals[i], &cancel, NULL);
    }
    enum popview_outcome outcome = sending_run(sending);
    for (size_t i = 0; i < G_N_ELEMENTS(stopping_signals); i++)
        sigaction(stopping_signals[i], &before[i], NULL);
    return outcome;
}

/* One password is tried. trouble is set unless all went well. */
static enum popview_outcome attempt(struct sending *sending, const struct account *account,
                                    GError **trouble)
{
    enum popview_outcome outcome = run_interruptibly(sending);
    char *password = NULL;
    if (outcome == POPVIEW_SUBMIT_NEEDS_PASSWORD &&
        password_get_or_prompt(account, ACCOUNT_SENDING, &password, trouble)) {
        sending_set_password(sending, password ? password : "");
        secret_free(password);
        outcome = run_interruptibly(sending);
    }
    if (!*trouble && sending_trouble(sending))
        *trouble = g_error_copy(sending_trouble(sending));
    if (outcome == POPVIEW_SUBMIT_NEEDS_PASSWORD)
        sending_abandon(sending, *trouble ? (*trouble)->message : "");
    return outcome;
}

static bool report(enum popview_outcome outcome, const GError *trouble,
                   const struct outbox_item *item, GError **error)
{
    if (outcome == POPVIEW_SUBMIT_ACCEPTED && !trouble)
        return true;
    enum outbox_state state = outbox_state_after(outcome);
    g_autofree char *story = outbox_state_explain(state, trouble ? trouble->message : "");
    g_autofree char *place = g_strdup_printf(_("The draft is kept in %s."), item->text_path);
    g_autofree char *text = g_strconcat(story, "\n", place, NULL);
    if (state == OUTBOX_SENT) {
        output_warn(text);
        return true;
    }
    /* EX_PROTOCOL is kept for a message that may have arrived, which a script must not retry. */
    int status = trouble && failure_status(trouble) != EX_PROTOCOL ? trouble->code : EX_UNAVAILABLE;
    return failure_set(error, state == OUTBOX_FAILED ? status : EX_PROTOCOL, "%s", text);
}

bool command_send(const struct account *account, const struct options *options, GError **error)
{
    g_autoptr(Draft) draft =
        account_check(account, ACCOUNT_SENDING, error) ? read_input(error) : NULL;
    if (!draft || !complete(draft, account, options->attachments, error))
        return false;
    struct outbox_item *item = store(draft, account->name, error);
    struct sending *sending = item ? sending_new(account, item, draft, false, error) : NULL;
    bool sent = false;
    if (sending) {
        g_autoptr(GError) trouble = NULL;
        enum popview_outcome outcome = attempt(sending, account, &trouble);
        sent = report(outcome, trouble, item, error);
    }
    sending_free(sending);
    outbox_item_free(item);
    return sent;
}
