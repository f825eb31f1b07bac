#include "base/server.h"

#include "base/i18n.h"

#include <openssl/crypto.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    DEFAULT_TIMEOUT_SECONDS = 30
};

struct popview_server *popview_server_new(enum popview_protocol protocol)
{
    struct popview_server *server = calloc(1, sizeof *server);

    if (server) {
        server->protocol = protocol;
        server->timeout_seconds = DEFAULT_TIMEOUT_SECONDS;
    }
    return server;
}

void popview_server_free(struct popview_server *server)
{
    if (!server)
        return;
    for (size_t i = 0; i < SERVER_TEXT_COUNT; i++)
        free(server->text[i]);
    free(server);
}

bool popview_server_set_text(struct popview_server *server, enum popview_server_text which,
                             const char *value)
{
    char *copy = NULL;

    if ((unsigned)which >= SERVER_TEXT_COUNT)
        return false;
    if (value && *value) {
        copy = strdup(value);
        if (!copy)
            return false;
    }
    free(server->text[which]);
    server->text[which] = copy;
    return true;
}

void popview_server_set_port(struct popview_server *server, uint16_t port)
{
    server->port = port;
}

void popview_server_set_tls(struct popview_server *server, enum popview_tls tls)
{
    server->tls = tls;
}

void popview_server_set_auth(struct popview_server *server, enum popview_auth auth)
{
    server->auth = auth;
}

void popview_server_set_timeout(struct popview_server *server, unsigned seconds)
{
    server->timeout_seconds = seconds ? seconds : DEFAULT_TIMEOUT_SECONDS;
}

void popview_server_set_trace(struct popview_server *server, popview_trace_fn *trace, void *context)
{
    server->trace = trace;
    server->trace_context = context;
}

struct popview_server *server_copy(const struct popview_server *server)
{
    struct popview_server *copy = malloc(sizeof *copy);

    if (!copy)
        return NULL;
    *copy = *server;
    memset(copy->text, 0, sizeof copy->text);
    for (unsigned i = 0; i < SERVER_TEXT_COUNT; i++) {
        if (!popview_server_set_text(copy, (enum popview_server_text)i, server->text[i])) {
            popview_server_free(copy);
            return NULL;
        }
    }
    return copy;
}

static bool has_no_tls(const struct popview_server *server)
{
    return server->protocol == POPVIEW_POP2 || server->protocol == POPVIEW_MTP;
}

enum popview_tls server_tls(const struct popview_server *server)
{
    bool tunnelled = server->text[POPVIEW_TUNNEL_COMMAND] != NULL;

    return has_no_tls(server) && tunnelled ? POPVIEW_TLS_NONE : server->tls;
}

uint16_t server_port(const struct popview_server *server)
{
    if (server->port)
        return server->port;
    switch (server->protocol) {
    case POPVIEW_POP2:
        return 109;
    case POPVIEW_MTP:
        return 57;
    case POPVIEW_SMTP:
        return server->tls == POPVIEW_TLS_IMPLICIT   ? 465
               : server->tls == POPVIEW_TLS_STARTTLS ? 587
                                                     : 25;
    default:
        return server->tls == POPVIEW_TLS_IMPLICIT ? 995 : 110;
    }
}

int64_t server_timeout_ms(const struct popview_server *server)
{
    return (int64_t)server->timeout_seconds * 1000;
}

void server_bare_host(const struct popview_server *server, char host[SERVER_HOST_SIZE])
{
    const char *given = server->text[POPVIEW_HOST] ? server->text[POPVIEW_HOST] : "";
    int length = (int)strnlen(given, SERVER_HOST_SIZE - 1);

    if (length > 2 && given[0] == '[' && given[length - 1] == ']') {
        given++;
        length -= 2;
    }
    snprintf(host, SERVER_HOST_SIZE, "%.*s", length, given);
}

const char *server_name(const struct popview_server *server)
{
    if (server->text[POPVIEW_HOST])
        return server->text[POPVIEW_HOST];
    return server->text[POPVIEW_TUNNEL_COMMAND] ? server->text[POPVIEW_TUNNEL_COMMAND] : "";
}

bool server_submits(const struct popview_server *server)
{
    return server->protocol == POPVIEW_SMTP || server->protocol == POPVIEW_MTP;
}

const char *server_setting(const struct popview_server *server, const char *send_name)
{
    return server_submits(server) ? send_name : send_name + strlen("send-");
}

/* Skips a label such as "sha256:" or openssl's "SHA256 Fingerprint=". */
static const char *after_label(const char *text)
{
    static const char *const labels[] = {"sha256", "sha-256", "fingerprint"};

    for (size_t i = 0; i < sizeof labels / sizeof *labels; i++) {
        text += strspn(text, " \t:=/");
        if (strncasecmp(text, labels[i], strlen(labels[i])) == 0)
            text += strlen(labels[i]);
    }
    return text + strspn(text, " \t:=/");
}

bool server_fingerprint(const struct popview_server *server,
                        unsigned char digest[SERVER_FINGERPRINT_SIZE])
{
    const char *text = server->text[POPVIEW_FINGERPRINT];

    if (!text)
        return false;
    text = after_label(text);
    for (size_t i = 0; i < SERVER_FINGERPRINT_SIZE; i++) {
        int high = OPENSSL_hexchar2int((unsigned char)text[0]);
        int low = high < 0 ? -1 : OPENSSL_hexchar2int((unsigned char)text[1]);
        if (low < 0)
            return false;
        digest[i] = (unsigned char)(high * 16 + low);
        text += 2 + strspn(text + 2, ":- \t");
    }
    return *text == '\0';
}

static bool has_control(const char *text)
{
    for (; text && *text; text++)
        if ((unsigned char)*text < ' ' || *text == 0x7F)
            return true;
    return false;
}

static const char *address_fault(const struct popview_server *server)
{
    const char *host = server->text[POPVIEW_HOST];

    if (!host && !server->text[POPVIEW_TUNNEL_COMMAND])
        return _("No server is named. Set its host name.");
    if (host && (has_control(host) || strpbrk(host, " /@") || strlen(host) >= SERVER_HOST_SIZE))
        return _("The host is not a host name or an address. Give it alone, as in "
                 "mail.example.org.");
    return NULL;
}

static const char *tls_fault(const struct popview_server *server)
{
    unsigned char digest[SERVER_FINGERPRINT_SIZE];

    if (server_tls(server) == POPVIEW_TLS_NONE)
        return NULL;
    if (server->protocol == POPVIEW_POP2)
        return _("POP2 has no encryption. Set tls = none, or set a tunnel-command.");
    if (server->protocol == POPVIEW_MTP)
        return _("MTP has no encryption. Set send-tls = none.");
    if (server->text[POPVIEW_FINGERPRINT] && !server_fingerprint(server, digest))
        return _("The fingerprint is not a SHA-256 fingerprint. Give all 64 hexadecimal digits, "
                 "with or without colons.");
    if (!server->text[POPVIEW_HOST] && !server->text[POPVIEW_FINGERPRINT])
        return _("TLS through a tunnel needs a host name to check the certificate against. Set "
                 "host, or set tls = none if the tunnel itself encrypts.");
    if (server->text[POPVIEW_CLIENT_KEY] && !server->text[POPVIEW_CLIENT_CERT])
        return _("A client-key is set without its certificate. Set client-cert too.");
    return NULL;
}

static const char *login_fault(const struct popview_server *server)
{
    enum popview_auth auth = server->auth;
    bool anonymous =
        server_submits(server) && (auth == POPVIEW_AUTH_AUTO || auth == POPVIEW_AUTH_NONE);

    if (has_control(server->text[POPVIEW_USER]))
        return _("The user name holds a control character. Type it again.");
    if (auth == POPVIEW_AUTH_NONE && !server_submits(server))
        return _("A mailbox cannot be read without a login. Set auth = auto.");
    if ((auth == POPVIEW_AUTH_USER || auth == POPVIEW_AUTH_APOP) && server_submits(server))
        return _("The logins user and apop are for reading mail only. Set send-auth = auto.");
    if (server->protocol == POPVIEW_POP2 && auth != POPVIEW_AUTH_AUTO && auth != POPVIEW_AUTH_USER)
        return _("POP2 logs in with a user name and a password only. Set auth = auto.");
    if (server->protocol == POPVIEW_MTP && !anonymous)
        return _("MTP has no login. Set send-auth = none.");
    if (!server->text[POPVIEW_USER] && !anonymous && auth != POPVIEW_AUTH_EXTERNAL)
        return _("No user name is given. Set the one that you log in with.");
    return NULL;
}

bool server_check(const struct popview_server *server, struct error *error)
{
    const char *fault = address_fault(server);

    if (!fault)
        fault = tls_fault(server);
    if (!fault)
        fault = login_fault(server);
    return !fault || error_set(error, POPVIEW_ERROR_SETTINGS, "%s", fault);
}

bool server_check_password(const char *password, struct error *error)
{
    return !strpbrk(password, "\r\n") ||
           error_set(
               error, POPVIEW_ERROR_AUTH,
               _("The password holds a line break, so it was not sent. Give it as one line."));
}

void server_trace(const struct popview_server *server, enum popview_trace_kind kind,
                  const char *line, size_t length)
{
    if (!server->trace)
        return;
    while (length > 0 && (line[length - 1] == '\n' || line[length - 1] == '\r'))
        length--;
    server->trace(server->trace_context, kind, line, length);
}

void server_note(const struct popview_server *server, const char *format, ...)
{
    char line[1024] = "";
    va_list arguments;

    if (!server->trace)
        return;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    server_trace(server, POPVIEW_TRACE_NOTE, line, strlen(line));
}
