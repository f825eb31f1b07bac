/* Checks that one side of an account is usable, and describes it to the engine. */
#include "config/account.h"

#include "base/i18n.h"
#include "config/trace.h"
#include "support/failure.h"

static const char *receiving_fault(const struct account *account)
{
    const struct account_server *server = &account->receive;
    if (!server->host && !account->tunnel_command)
        return _("It names no server. Add a line such as 'host = pop.example.org'.");
    if (!server->user && server->auth != POPVIEW_AUTH_EXTERNAL)
        return _("It names no user. Add a line such as 'user = alice', or put 'alice@' before the "
                 "host in a URL.");
    if (server->protocol == POPVIEW_POP2 && server->tls != POPVIEW_TLS_NONE &&
        !account->tunnel_command)
        return _("POP2 has no encryption. Set a tunnel-command, or accept the risk with "
                 "'tls = none'.");
    if (account->client_key && !account->client_cert)
        return _("It has a client-key but no certificate. Set client-cert too.");
    return NULL;
}

static const char *sending_fault(const struct account *account)
{
    const struct account_server *server = &account->send;
    if (account->send_command)
        return NULL;
    if (!server->host)
        return _("Add a line such as 'send-host = smtp.example.org' to ~/.popviewrc, or a "
                 "send-command.");
    if (server->protocol == POPVIEW_MTP && server->tls != POPVIEW_TLS_NONE)
        return _("MTP has no encryption. Accept the risk with 'send-tls = none'.");
    if (!server->user && server->auth != POPVIEW_AUTH_NONE && server->auth != POPVIEW_AUTH_EXTERNAL)
        return _("It names no user for sending. Set send-user, or 'send-auth = none'.");
    return NULL;
}

bool account_check(const struct account *account, enum account_side side, GError **error)
{
    const char *fault = side == ACCOUNT_SENDING ? sending_fault(account) : receiving_fault(account);
    if (!fault)
        return true;
    failure_set(error, EX_CONFIG,
                side == ACCOUNT_SENDING ? _("Account '%s' cannot send mail. %s")
                                        : _("Account '%s' cannot read mail. %s"),
                account->name, fault);
    if (account->origin)
        g_prefix_error(error, "%s: ", account->origin);
    return false;
}

static bool set_texts(struct popview_server *server, const struct account *account,
                      const struct account_server *source)
{
    bool receiving = source == &account->receive;
    bool shows_certificate = receiving || source->auth == POPVIEW_AUTH_EXTERNAL;
    const char *const texts[] = {
        [POPVIEW_HOST] = source->host,
        [POPVIEW_USER] = source->user,
        [POPVIEW_CA_FILE] = source->ca_file,
        [POPVIEW_FINGERPRINT] = source->fingerprint,
        [POPVIEW_CLIENT_CERT] = shows_certificate ? account->client_cert : NULL,
        [POPVIEW_CLIENT_KEY] = shows_certificate ? account->client_key : NULL,
        [POPVIEW_TUNNEL_COMMAND] = receiving ? account->tunnel_command : NULL,
    };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        if (!popview_server_set_text(server, (enum popview_server_text)i, texts[i]))
            return false;
    return true;
}

struct popview_server *account_make_server(const struct account *account, enum account_side side,
                                           GError **error)
{
    if (!account_check(account, side, error))
        return NULL;
    const struct account_server *source =
        side == ACCOUNT_SENDING ? &account->send : &account->receive;
    struct popview_server *server = popview_server_new(source->protocol);
    if (!server || !set_texts(server, account, source)) {
        g_clear_pointer(&server, popview_server_free);
        failure_set(error, EX_OSERR, _("Out of memory."));
        return NULL;
    }
    popview_server_set_port(server, (uint16_t)source->port);
    popview_server_set_tls(server, source->tls);
    popview_server_set_auth(server, source->auth);
    popview_server_set_timeout(server, account->timeout);
    trace_attach(server);
    return server;
}
