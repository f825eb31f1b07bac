#include "config/account.h"

#include <string.h>

#include "base/i18n.h"
#include "config/settings.h"
#include "config/values.h"
#include "support/failure.h"
#include "support/secret.h"

enum {
    PORT_SMTP = 25,
    PORT_MTP = 57,
    PORT_POP2 = 109,
    PORT_POP3 = 110,
    PORT_SUBMISSION_TLS = 465,
    PORT_SUBMISSION = 587,
    PORT_POP3_TLS = 995,
    USUAL_CACHE_SIZE = 100 * 1024 * 1024,
    STORE_KEY_DIGITS = 32
};

static void *field_of(struct account *account, const struct setting *setting)
{
    return (char *)account + setting->offset;
}

bool account_has(const struct account *account, const char *name)
{
    const struct setting *setting = settings_find(name);
    return setting && account->given[setting - settings];
}

/* ---- Defaults that follow from other settings ---- */

static void derive_text(struct account *account, const char *name, const char *value)
{
    if (account_has(account, name))
        return;
    char **text = field_of(account, settings_find(name));
    g_free(*text);
    *text = g_strdup(value);
}

static void derive_receiving(struct account *account)
{
    struct account_server *server = &account->receive;
    bool has_port = account_has(account, "port");
    if (!account_has(account, "tls")) {
        server->tls =
            has_port && server->port == PORT_POP3 ? POPVIEW_TLS_STARTTLS : POPVIEW_TLS_IMPLICIT;
        if (server->protocol == POPVIEW_POP2 && account->tunnel_command)
            server->tls = POPVIEW_TLS_NONE;
    }
    if (!has_port && server->protocol == POPVIEW_POP2)
        server->port = PORT_POP2;
    else if (!has_port)
        server->port = server->tls == POPVIEW_TLS_IMPLICIT ? PORT_POP3_TLS : PORT_POP3;
    if (!account_has(account, "cache-size"))
        account->cache_size = account->cache ? USUAL_CACHE_SIZE : 0;
}

static void derive_send_transport(struct account *account)
{
    static const unsigned ports[] = {[POPVIEW_TLS_IMPLICIT] = PORT_SUBMISSION_TLS,
                                     [POPVIEW_TLS_STARTTLS] = PORT_SUBMISSION,
                                     [POPVIEW_TLS_NONE] = PORT_SMTP};
    struct account_server *server = &account->send;
    bool has_port = account_has(account, "send-port");
    bool starts_plain = has_port && (server->port == PORT_SUBMISSION || server->port == PORT_SMTP);
    if (!account_has(account, "send-tls"))
        server->tls = starts_plain ? POPVIEW_TLS_STARTTLS : POPVIEW_TLS_IMPLICIT;
    if (!has_port)
        server->port = server->protocol == POPVIEW_MTP ? PORT_MTP : ports[server->tls];
}

static void derive_send_identity(struct account *account)
{
    const struct account_server *receive = &account->receive;
    struct account_server *send = &account->send;
    if (!account_has(account, "send-auth")) {
        bool oauth =
            receive->auth == POPVIEW_AUTH_XOAUTH2 || receive->auth == POPVIEW_AUTH_OAUTHBEARER;
        send->auth = oauth ? receive->auth : POPVIEW_AUTH_AUTO;
        if (send->protocol == POPVIEW_MTP)
            send->auth = POPVIEW_AUTH_NONE;
    }
    bool same_trust =
        g_strcmp0(receive->host, send->host) == 0 && !account_has(account, "send-ca-file");
    bool user_is_address = receive->user && strchr(receive->user, '@');
    const char *address = user_is_address ? receive->user : NULL;
    /* Gmail's prefix chooses which mail is listed, and is no part of the address. */
    if (address && g_str_has_prefix(address, "recent:"))
        address += strlen("recent:");
    derive_text(account, "send-user", address ? address : receive->user);
    derive_text(account, "send-ca-file", receive->ca_file);
    derive_text(account, "send-fingerprint", same_trust ? receive->fingerprint : NULL);
    derive_text(account, "from", address);
}

static void derive(struct account *account)
{
    derive_receiving(account);
    derive_send_transport(account);
    derive_send_identity(account);
    g_autofree char *sent = g_build_filename(g_get_user_data_dir(), PACKAGE, "sent", NULL);
    derive_text(account, "sent", sent);
}

/* ---- Making and changing ---- */

static void reset(struct account *account, const struct setting *setting)
{
    g_clear_pointer(&account->given[setting - settings], secret_free);
    void *field = field_of(account, setting);
    if (setting->initial) {
        setting->type->parse(setting, setting->initial, field, NULL);
    } else if (setting->type->is_text) {
        secret_free(*(char **)field);
        *(char **)field = NULL;
    }
}

struct account *account_new(const char *name)
{
    struct account *account = g_new0(struct account, 1);
    account->name = g_strdup(name);
    account->given = g_new0(char *, settings_count);
    for (size_t i = 0; i < settings_count; i++)
        reset(account, &settings[i]);
    derive(account);
    return account;
}

struct account *account_copy(const struct account *account)
{
    struct account *copy = g_memdup2(account, sizeof *account);
    copy->name = g_strdup(account->name);
    copy->origin = g_strdup(account->origin);
    copy->given = g_new(char *, settings_count);
    for (size_t i = 0; i < settings_count; i++) {
        copy->given[i] = g_strdup(account->given[i]);
        if (settings[i].type->is_text) {
            char **text = field_of(copy, &settings[i]);
            *text = g_strdup(*text);
        }
    }
    return copy;
}

void account_free(struct account *account)
{
    if (!account)
        return;
    for (size_t i = 0; i < settings_count; i++) {
        secret_free(account->given[i]);
        if (settings[i].type->is_text)
            secret_free(*(char **)field_of(account, &settings[i]));
    }
    g_free(account->given);
    g_free(account->origin);
    g_free(account->name);
    g_free(account);
}

/* A password is any bytes that fit on a line. All else may be shown, so it must be plain text. */
static bool check_characters(const struct setting *setting, const char *value, GError **error)
{
    bool secret = setting->type == &value_secret;
    if (!secret && !g_utf8_validate(value, -1, NULL))
        return failure_set(error, EX_CONFIG,
                           _("The value of '%s' is not UTF-8. Save the file as UTF-8."),
                           setting->name);
    bool has_control = strpbrk(value, "\r\n") != NULL;
    for (const char *next = value; !secret && *next; next = g_utf8_next_char(next))
        has_control |= *next != '\t' && g_unichar_iscntrl(g_utf8_get_char(next));
    if (has_control)
        return failure_set(error, EX_CONFIG,
                           _("The value of '%s' holds a control character. Type it again."),
                           setting->name);
    return true;
}

bool account_set(struct account *account, const char *name, const char *value, GError **error)
{
    const struct setting *setting = settings_find(name);
    if (!setting)
        return settings_fail_unknown(name, error);
    if (!value || !*value) {
        reset(account, setting);
    } else {
        /* Copied first, since value may be the very text that is about to be replaced. */
        char *text = g_strdup(value);
        if (!check_characters(setting, text, error) ||
            !setting->type->parse(setting, text, field_of(account, setting), error)) {
            secret_free(text);
            return false;
        }
        secret_free(account->given[setting - settings]);
        account->given[setting - settings] = text;
    }
    derive(account);
    return true;
}

/* ---- The name of its maildrop ---- */

static void add_field(GChecksum *sum, const char *text)
{
    text = text ? text : "";
    g_checksum_update(sum, (const guchar *)text, (gssize)strlen(text) + 1);
}

char *account_store_key(const struct account *account, const char *folder)
{
    const struct account_server *server = &account->receive;
    g_autofree char *host = g_ascii_strdown(server->host ? server->host : "", -1);
    /* The usual ports of a host lead to one maildrop. Any other may be forwarded elsewhere. */
    bool usual =
        server->port == PORT_POP2 || server->port == PORT_POP3 || server->port == PORT_POP3_TLS;
    g_autofree char *port = usual ? NULL : g_strdup_printf("%u", server->port);
    /* At the far end of a tunnel, these names say nothing about which server it is. */
    bool nameless = !*host || strcmp(host, "localhost") == 0 || strcmp(host, "::1") == 0 ||
                    g_str_has_prefix(host, "127.");
    bool pop2 = server->protocol == POPVIEW_POP2;

    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    add_field(sum, pop2 ? "pop2" : "pop3");
    add_field(sum, server->user);
    add_field(sum, host);
    add_field(sum, port);
    add_field(sum, nameless ? account->tunnel_command : NULL);
    add_field(sum, !pop2 ? NULL : folder ? folder : account->folder);
    return g_strndup(g_checksum_get_string(sum), STORE_KEY_DIGITS);
}
