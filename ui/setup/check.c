#include "setup/setup.h"

#include <string.h>

#include "base/i18n.h"
#include "config/password.h"
#include "draft/envelope.h"
#include "draft/start.h"
#include "inbox/server_error.h"
#include "mail/address.h"
#include "setup/console.h"
#include "setup/providers.h"
#include "setup/report.h"
#include "support/failure.h"
#include "support/secret.h"

/* The person is asked for a password only once the server has shown that it can use one. */
static struct probe *log_in(struct account *account, enum account_side side, GError **error)
{
    char *password = NULL;
    GError *no_password = NULL;

    password_get(account, side, &password, &no_password);
    struct probe *probe = probe_run(account, side, password, error);
    if (probe && probe->result == PROBE_NEEDS_PASSWORD) {
        if (!no_password)
            password_get_or_prompt(account, side, &password, &no_password);
        if (no_password)
            report_probe(probe);
        probe_free(probe);
        probe = no_password ? NULL : probe_run(account, side, password, error);
        if (no_password)
            g_propagate_error(error, g_steal_pointer(&no_password));
    }
    /* So that sending need not ask again. */
    if (probe && probe->result == PROBE_WORKED && side == ACCOUNT_RECEIVING && password)
        account_set(account, "password", password, NULL);
    g_clear_error(&no_password);
    secret_free(password);
    return probe;
}

static void advise(const struct account *account, const struct probe *probe)
{
    const struct provider *provider = provider_of_host(account->receive.host);

    if (probe->error.kind == POPVIEW_ERROR_AUTH && provider && provider->advice)
        console_say("%s", _(provider->advice));
    if (probe->mailbox &&
        provider_wants_recent(account->receive.host, account->receive.user, probe->mailbox))
        console_say(_("This server behaves like Gmail, which lists only a batch of old mail. To "
                      "see the last 30 days instead, set: user = recent:%s"),
                    account->receive.user);
}

static bool check_server(struct account *account, enum account_side side, GError **error)
{
    if (!account_check(account, side, error))
        return false;
    report_attempt(account, side);
    struct probe *probe = log_in(account, side, error);
    if (!probe)
        return false;
    report_probe(probe);
    advise(account, probe);
    bool worked = probe->result == PROBE_WORKED || server_error_fail(error, &probe->error);
    probe_free(probe);
    password_add_hint(account, side, *error);
    return worked;
}

/* Running it would send mail, so only its first word is checked, if that is a plain name. */
static bool check_send_command(const char *command, GError **error)
{
    g_autofree char *name = g_strndup(command, strcspn(command, " \t"));
    g_autofree char *path = g_find_program_in_path(name);

    console_say(_("Mail is sent by this command, which was not run: %s"), command);
    return path || strpbrk(name, "$~=\"'`\\({;<>|&") || strpbrk(command, ";|&") ||
           strcmp(name, "exec") == 0 ||
           failure_set(error, EX_CONFIG,
                       _("The program %s was not found. Install it, or correct send-command."),
                       name);
}

/* Whether a new message would have a sender and its signature. */
static bool check_author(const struct account *account, GError **error)
{
    const struct draft_author author = {.from = account->from, .signature = account->signature};
    g_autoptr(Draft) draft = draft_compose(&author, error);
    g_autoptr(GPtrArray) senders = mail_addresses_new();

    if (!account->from)
        console_say(_("There is no from setting, so each message needs its own From header."));
    if (!draft)
        return false;
    return (envelope_addresses(draft, "From", senders, NULL) && senders->len <= 1) ||
           failure_set(error, EX_CONFIG,
                       _("The from setting must be one address, such as Alice <alice@example.org>. "
                         "Put quotes around a name that holds a comma."));
}

static bool check_sending(struct account *account, GError **error)
{
    if (!account->send_command && !account->send.host) {
        console_say(_("Sending is not set up. To answer mail, set send-host or send-command."));
        return true;
    }
    if (!check_author(account, error))
        return false;
    if (account->send_command)
        return check_send_command(account->send_command, error);
    if (!check_server(account, ACCOUNT_SENDING, error))
        return false;
    console_say(_("The server is ready to take mail."));
    return true;
}

/* Each fault is told where it is found, so error gets only the first one's status. */
static bool check_both(struct account *account, GError **error)
{
    g_autoptr(GError) reading = NULL;
    g_autoptr(GError) sending = NULL;

    if (check_server(account, ACCOUNT_RECEIVING, &reading)) {
        console_say(_("Reading mail works."));
    } else {
        console_say(_("Reading mail does not work."));
        console_complain(reading->message);
    }
    console_skip_line();
    if (!check_sending(account, &sending)) {
        console_say(_("Sending mail does not work."));
        console_complain(sending->message);
    }
    return (!reading && !sending) ||
           failure_set(error, failure_status(reading ? reading : sending), "%s", "");
}

bool setup_check(const struct account *account, GError **error)
{
    struct account *copy = account_copy(account);
    bool works = check_both(copy, error);

    account_free(copy);
    return works;
}
