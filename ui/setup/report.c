#include "setup/report.h"

#include "base/i18n.h"
#include "setup/console.h"
#include "support/format.h"

void report_attempt(const struct account *account, enum account_side side)
{
    if (side == ACCOUNT_SENDING)
        console_say(_("Connecting to %s, port %u, for sending..."), account->send.host,
                    account->send.port);
    else if (account->tunnel_command)
        console_say(_("Connecting through the tunnel-command..."));
    else
        console_say(_("Connecting to %s, port %u..."), account->receive.host,
                    account->receive.port);
}

void report_certificate(const struct popview_connection *connection)
{
    if (!connection->fingerprint[0])
        return;
    console_field(_("Certificate"), connection->subject);
    console_field(_("Issued by"), connection->issuer);
    console_field(_("Valid until"), format_local_time(connection->not_after, "%Y-%m-%d").text);
    console_field(_("SHA-256"), connection->fingerprint);
}

char *report_mailbox_size(const struct popview_status *status)
{
    if (status->total_size == 0 || status->total_size == POPVIEW_SIZE_UNKNOWN)
        return g_strdup_printf(P_("%zu message", "%zu messages", status->count), status->count);
    return g_strdup_printf(P_("%zu message, %s", "%zu messages, %s", status->count), status->count,
                           format_size(status->total_size).text);
}

static void report_encryption(const struct probe *probe)
{
    const struct popview_connection *connection = &probe->connection;
    g_autofree char *tls = g_strdup_printf("%s, %s", connection->tls_version, connection->cipher);

    if (connection->encrypted)
        console_field(_("Encryption"), tls);
    else if (probe->result != PROBE_FAILED)
        console_field(_("Encryption"), _("none"));
    report_certificate(connection);
}

static void report_offers(const char *capabilities)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(capabilities));
    g_auto(GStrv) lines = g_strsplit(trimmed, "\n", -1);
    g_autofree char *list = g_strjoinv(", ", lines);

    /* TRANSLATORS: a label for the capabilities that a server announces. */
    console_field(_("Offers"), list);
}

static void report_policy(const struct popview_status *status)
{
    if (status->expire_days > 0)
        console_say(P_("The server may delete mail that is older than %d day.",
                       "The server may delete mail that is older than %d days.",
                       status->expire_days),
                    status->expire_days);
    if (status->retrieval_may_delete)
        console_say(_("This server may delete mail once it is retrieved. popview reads it in a way "
                      "that prevents that."));
    if (status->login_delay > 0)
        console_say(P_("The server allows one login every %u second.",
                       "The server allows one login every %u seconds.", status->login_delay),
                    status->login_delay);
    if (status->uidl == POPVIEW_UNSUPPORTED)
        console_say(_("The server gives messages no lasting names (UIDL), so marks do not outlive "
                      "a connection."));
    if (status->pipelining == POPVIEW_UNSUPPORTED)
        console_say(_("The server takes one command at a time, so long lists fill in slowly."));
}

void report_probe(const struct probe *probe)
{
    const struct popview_status *mailbox = probe->mailbox;

    /* TRANSLATORS: a label for the server's IP address. */
    console_field(_("Address"), probe->connection.address);
    report_encryption(probe);
    if (mailbox) {
        console_field(_("Greeting"), mailbox->greeting);
        console_field(_("Software"), mailbox->implementation);
    }
    report_offers(probe->capabilities);
    if (probe->result != PROBE_WORKED)
        return;
    /* TRANSLATORS: a label for the way of logging in; "none" also stands for no encryption. */
    console_field(_("Login"), probe->mechanism[0] ? probe->mechanism : _("none"));
    if (mailbox) {
        g_autofree char *size = report_mailbox_size(mailbox);
        console_field(_("Mailbox"), size);
        report_policy(mailbox);
    }
}
