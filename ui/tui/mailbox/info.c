#include "tui/mailbox/info.h"

#include <string.h>

#include "base/i18n.h"
#include "support/format.h"
#include "text/safe.h"
#include "tui/frame/host.h"
#include "tui/frame/page.h"
#include "tui/mailbox/connection.h"

enum {
    TROUBLES_SHOWN = 10
};

/* text may come from the server. An empty one is left out. */
static void add(struct page *page, const char *label, const char *text)
{
    if (!text || !*text)
        return;
    g_autofree char *safe = text_safe_line(text, strlen(text));
    page_entry(page, STYLE_HEADER_NAME, label, STYLE_PLAIN, safe);
}

static G_GNUC_PRINTF(3, 4) void add_format(struct page *page, const char *label, const char *format,
                                           ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    add(page, label, text);
}

static void add_connection(struct page *page, const struct mailbox *mailbox,
                           const struct popview_status *status)
{
    const struct account *account = mailbox->account;
    g_autofree char *state = connection_state_text(status);
    page_heading(page, _("Connection"));
    add(page, _("Account"), account->name);
    add_format(page, _("Server"), _("%s, port %u, %s"),
               account->receive.host ? account->receive.host : "-", account->receive.port,
               account->receive.protocol == POPVIEW_POP2 ? "POP2" : "POP3");
    add(page, _("Address"), status->connection.address);
    add(page, _("Tunnel"), account->tunnel_command);
    add(page, _("User"), account->receive.user);
    add(page, _("Login"), status->mechanism);
    add(page, _("Folder"), status->folder);
    add(page, _("State"), state);
    if (connection_trouble(mailbox->connection))
        page_entry(page, STYLE_PLAIN, "", STYLE_WARNING, connection_trouble(mailbox->connection));
}

/* In two even rows, which are easier to compare than one that breaks anywhere. */
static void add_fingerprint(struct page *page, const char *fingerprint)
{
    size_t half = (strlen(fingerprint) + 1) / 2;
    add_format(page, _("Fingerprint"), "%.*s", (int)half, fingerprint);
    add(page, "", fingerprint + half);
}

static void add_encryption(struct page *page, const struct account *account,
                           const struct popview_connection *link)
{
    page_heading(page, _("Encryption"));
    if (link->encrypted)
        add_format(page, "TLS", "%s, %s", link->tls_version, link->cipher);
    else if (account->receive.tls == POPVIEW_TLS_NONE)
        page_paragraph(page, STYLE_WARNING, _("None: this account has tls = none."));
    else
        page_paragraph(page, STYLE_PLAIN, _("There is no connection just now."));
    add(page, _("Certificate"), link->subject);
    add(page, _("Issued by"), link->issuer);
    if (link->not_after)
        add(page, _("Valid until"), format_local_time(link->not_after, "%Y-%m-%d").text);
    add_fingerprint(page, link->fingerprint);
}

static void add_expiry(struct page *page, int days)
{
    if (days == POPVIEW_EXPIRE_NEVER)
        add(page, "EXPIRE", _("NEVER: mail stays until it is deleted"));
    else if (days == 0)
        add(page, "EXPIRE", _("0: the server may delete what was retrieved"));
    else if (days > 0)
        add_format(page, "EXPIRE",
                   P_("%d day, after which the server may delete mail",
                      "%d days, after which the server may delete mail", days),
                   days);
}

static void add_support(struct page *page, const char *name, enum popview_support support)
{
    if (support != POPVIEW_SUPPORT_UNKNOWN)
        add(page, name, support == POPVIEW_SUPPORTED ? _("supported") : _("not supported"));
}

static void add_server(struct page *page, const struct popview_status *status)
{
    if (!*status->greeting && !*status->capabilities && !status->synchronized)
        return;
    page_heading(page, _("Server"));
    add(page, _("Greeting"), status->greeting);
    add(page, "IMPLEMENTATION", status->implementation);
    add_expiry(page, status->expire_days);
    if (status->login_delay > 0)
        add_format(page, "LOGIN-DELAY",
                   P_("%u second between logins", "%u seconds between logins", status->login_delay),
                   status->login_delay);
    add_support(page, "TOP", status->top);
    add_support(page, "UIDL", status->uidl);
    if (status->pipelining_broken)
        add(page, "PIPELINING", _("announced but broken, so not used"));
    else
        add_support(page, "PIPELINING", status->pipelining);
    if (status->utf8)
        add(page, "UTF8", _("in use"));
    g_auto(GStrv) lines = g_strsplit(status->capabilities, "\n", -1);
    g_autofree char *capabilities = g_strjoinv(", ", lines);
    if (g_str_has_suffix(capabilities, ", "))
        capabilities[strlen(capabilities) - 2] = '\0';
    add(page, _("Capabilities"), capabilities);
    if (status->retrieval_may_delete)
        page_paragraph(page, STYLE_NOTICE,
                       _("This server may delete mail that was read. popview reads in a way "
                         "that prevents it."));
}

static void add_troubles(struct page *page, const GPtrArray *troubles)
{
    if (troubles->len > 0)
        page_heading(page, _("Recent warnings"));
    for (guint i = 0; i < MIN(troubles->len, TROUBLES_SHOWN); i++)
        page_paragraph(page, STYLE_PLAIN, troubles->pdata[troubles->len - 1 - i]);
}

static void fill(struct page *page, void *context)
{
    const struct mailbox *mailbox = context;
    const struct popview_status *status = inbox_status(mailbox->inbox);
    add_connection(page, mailbox, status);
    add_encryption(page, mailbox->account, &status->connection);
    add_server(page, status);
    add_troubles(page, frame_troubles(mailbox->frame));
}

void info_open(struct mailbox *mailbox)
{
    page_open(mailbox->frame, _("Information"), fill, mailbox, NULL);
}
