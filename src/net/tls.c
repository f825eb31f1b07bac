#include "net/tls.h"

#include "base/i18n.h"
#include "net/trust.h"

#include <ctype.h>
#include <errno.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct tls {
    const struct popview_server *server;
    struct wire *wire;
    struct certificate *certificate;
    struct error *error;
    BIO_METHOD *wire_method;
    SSL_CTX *context;
    SSL *ssl;
    struct trust trust;
    bool established;
    bool drained;
    char opening[128]; /* the first bytes that came, to recognise a server that speaks no TLS */
    size_t opening_length;
};

/* OpenSSL's own socket BIO would raise SIGPIPE. */
static int read_from_wire(BIO *bio, char *data, size_t size, size_t *count)
{
    struct tls *tls = BIO_get_data(bio);

    BIO_clear_retry_flags(bio);
    /* The certificate must not be judged before the authorities are known. */
    *count = tls_is_loading(tls) ? 0 : wire_read(tls->wire, data, size);
    for (size_t i = 0; i < *count && tls->opening_length < sizeof tls->opening - 1; i++)
        tls->opening[tls->opening_length++] = data[i];
    if (*count == 0)
        BIO_set_retry_read(bio);
    return *count > 0;
}

static int write_to_wire(BIO *bio, const char *data, size_t length, size_t *count)
{
    struct tls *tls = BIO_get_data(bio);

    BIO_clear_retry_flags(bio);
    *count = wire_write(tls->wire, data, length);
    if (*count == 0)
        BIO_set_retry_write(bio);
    return *count > 0;
}

static long control_wire(BIO *bio, int command, long number, void *pointer)
{
    (void)bio, (void)number, (void)pointer;
    return command == BIO_CTRL_FLUSH;
}

static bool attach_wire(struct tls *tls)
{
    tls->wire_method = BIO_meth_new(BIO_TYPE_SOURCE_SINK, "wire");
    if (!tls->wire_method)
        return false;
    BIO_meth_set_read_ex(tls->wire_method, read_from_wire);
    BIO_meth_set_write_ex(tls->wire_method, write_to_wire);
    BIO_meth_set_ctrl(tls->wire_method, control_wire);

    BIO *bio = BIO_new(tls->wire_method);
    if (!bio)
        return false;
    BIO_set_data(bio, tls);
    SSL_set_bio(tls->ssl, bio, bio);
    return true;
}

static int verify(X509_STORE_CTX *chain, void *argument)
{
    struct tls *tls = argument;

    return certificate_verify(chain, tls->server, tls->certificate, tls->error);
}

/* OpenSSL would otherwise ask on the terminal. */
static int refuse_passphrase(char *passphrase, int size, int writing, void *argument)
{
    (void)passphrase, (void)size, (void)writing, (void)argument;
    return -1;
}

static bool check_readable(const char *path, const char *setting, struct error *error)
{
    return access(path, R_OK) == 0 ||
           error_set(error, POPVIEW_ERROR_SETTINGS,
                     _("%s cannot be read (%s). Correct the %s setting."), path, strerror(errno),
                     setting);
}

static bool load_client_certificate(struct tls *tls)
{
    char *const *text = tls->server->text;
    const char *chain = text[POPVIEW_CLIENT_CERT];
    const char *key = text[POPVIEW_CLIENT_KEY] ? text[POPVIEW_CLIENT_KEY] : chain;

    if (!chain)
        return true;
    if (!check_readable(chain, "client-cert", tls->error) ||
        !check_readable(key, "client-key", tls->error))
        return false;
    SSL_CTX_set_default_passwd_cb(tls->context, refuse_passphrase);
    if (SSL_CTX_use_certificate_chain_file(tls->context, chain) != 1 &&
        SSL_CTX_use_certificate_file(tls->context, chain, SSL_FILETYPE_ASN1) != 1)
        return error_set(tls->error, POPVIEW_ERROR_SETTINGS,
                         _("%s holds no usable certificate. Set client-cert to a PEM or DER file."),
                         chain);
    if ((SSL_CTX_use_PrivateKey_file(tls->context, key, SSL_FILETYPE_PEM) != 1 &&
         SSL_CTX_use_PrivateKey_file(tls->context, key, SSL_FILETYPE_ASN1) != 1) ||
        SSL_CTX_check_private_key(tls->context) != 1)
        return error_set(tls->error, POPVIEW_ERROR_SETTINGS,
                         _("%s holds no usable key for the client certificate. Set client-key to "
                           "the matching key, in a file without a passphrase."),
                         key);
    return true;
}

static bool make_context(struct tls *tls)
{
    SSL_CTX *context = tls->context = SSL_CTX_new(TLS_client_method());

    if (!context)
        return error_set_memory(tls->error);
    /* The system's policy may ask for more. */
    if (SSL_CTX_get_min_proto_version(context) < TLS1_2_VERSION)
        SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
    SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION | SSL_OP_CLEANSE_PLAINTEXT);
    SSL_CTX_set_mode(context, SSL_MODE_ENABLE_PARTIAL_WRITE | SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER);
    SSL_CTX_set_read_ahead(context, 1);
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
    SSL_CTX_set_cert_verify_callback(context, verify, tls);
    return load_client_certificate(tls) &&
           trust_begin(&tls->trust, SSL_CTX_get_cert_store(context), tls->server, tls->error);
}

static bool expect_host(struct tls *tls)
{
    char host[SERVER_HOST_SIZE];

    server_bare_host(tls->server, host);
    /* Certificates and SNI know neither an IPv6 zone nor a final dot. */
    size_t length = strcspn(host, "%");
    if (length > 1 && host[length - 1] == '.')
        length--;
    host[length] = '\0';
    if (length == 0)
        return tls->server->text[POPVIEW_FINGERPRINT] != NULL;
    if (X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(tls->ssl), host))
        return true;
    SSL_set_hostflags(tls->ssl, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
    return SSL_set1_host(tls->ssl, host) && SSL_set_tlsext_host_name(tls->ssl, host);
}

static bool make_session(struct tls *tls)
{
    tls->ssl = SSL_new(tls->context);
    return (tls->ssl && attach_wire(tls) && expect_host(tls)) || error_set_memory(tls->error);
}

struct tls *tls_new(const struct popview_server *server, struct wire *wire,
                    struct certificate *certificate, struct error *error)
{
    struct tls *tls = malloc(sizeof *tls);

    if (!tls) {
        error_set_memory(error);
        return NULL;
    }
    *tls = (struct tls){.server = server, .wire = wire, .certificate = certificate, .error = error};
    if (!make_context(tls) || !make_session(tls)) {
        tls_free(tls);
        tls = NULL;
    }
    ERR_clear_error();
    return tls;
}

void tls_free(struct tls *tls)
{
    if (!tls)
        return;
    trust_end(&tls->trust);
    SSL_free(tls->ssl);
    SSL_CTX_free(tls->context);
    BIO_meth_free(tls->wire_method);
    free(tls);
}

bool tls_is_loading(const struct tls *tls)
{
    return trust_is_loading(&tls->trust);
}

void tls_load_more(struct tls *tls)
{
    trust_load_more(&tls->trust, tls->server, tls->error);
}

static bool is_about_client_certificate(int reason)
{
    return reason == SSL_R_TLSV13_ALERT_CERTIFICATE_REQUIRED ||
           reason == SSL_R_TLSV1_ALERT_UNKNOWN_CA || reason == SSL_R_SSLV3_ALERT_BAD_CERTIFICATE ||
           reason == SSL_R_SSLV3_ALERT_CERTIFICATE_EXPIRED ||
           reason == SSL_R_SSLV3_ALERT_CERTIFICATE_REVOKED ||
           reason == SSL_R_SSLV3_ALERT_CERTIFICATE_UNKNOWN;
}

void tls_explain_tampering(const struct popview_server *server, struct error *error)
{
    error_set(error, POPVIEW_ERROR_TLS,
              _("%s sent plain text after it agreed to start TLS, so someone may be tampering "
                "with the connection. Try %s = implicit."),
              server_name(server), server_setting(server, "send-tls"));
}

static void explain_plaintext(const struct tls *tls)
{
    const struct popview_server *server = tls->server;

    if (server_tls(server) == POPVIEW_TLS_IMPLICIT)
        error_set(tls->error, POPVIEW_ERROR_TLS,
                  _("%s answers in plain text on port %u, where TLS was expected. Set %s = "
                    "starttls, or set %s to the server's TLS port."),
                  server_name(server), server_port(server), server_setting(server, "send-tls"),
                  server_setting(server, "send-port"));
    else
        tls_explain_tampering(server, tls->error);
    error_set_words(tls->error, tls->opening, strcspn(tls->opening, "\r\n"));
}

static void explain_fault(const struct tls *tls, unsigned long code)
{
    const char *name = server_name(tls->server);
    const char *cause = ERR_reason_error_string(code) ? ERR_reason_error_string(code) : "?";
    int reason = ERR_GET_REASON(code);

    if (isprint((unsigned char)tls->opening[0]))
        explain_plaintext(tls);
    else if (reason == SSL_R_UNSUPPORTED_PROTOCOL || reason == SSL_R_TLSV1_ALERT_PROTOCOL_VERSION)
        error_set(tls->error, POPVIEW_ERROR_TLS,
                  _("%s offers only versions of TLS that are too old to be safe. Ask its keeper "
                    "to turn on TLS 1.2 or later."),
                  name);
    else if (is_about_client_certificate(reason))
        error_set(tls->error, POPVIEW_ERROR_TLS,
                  _("%s wants a client certificate that it trusts (%s). Set client-cert and "
                    "client-key to the one that its keeper gave you."),
                  name, cause);
    else if (tls->established)
        error_set(tls->error, POPVIEW_ERROR_CLOSED,
                  _("The encrypted connection to %s broke (%s). Try again."), name, cause);
    else
        error_set(tls->error, POPVIEW_ERROR_TLS,
                  _("No encryption could be agreed with %s (%s). Check the %s and %s settings, and "
                    "whether the server needs a client-cert."),
                  name, cause, server_setting(tls->server, "send-port"),
                  server_setting(tls->server, "send-tls"));
}

/* Sorts out why a call did not succeed. */
static void settle(struct tls *tls, int result)
{
    int why = SSL_get_error(tls->ssl, result);

    if (why == SSL_ERROR_ZERO_RETURN)
        tls->wire->input_ended = true;
    else if (why != SSL_ERROR_WANT_READ && why != SSL_ERROR_WANT_WRITE && !tls->error->kind)
        explain_fault(tls, ERR_peek_error());
    ERR_clear_error();
}

bool tls_handshake(struct tls *tls)
{
    ERR_clear_error();
    int result = SSL_connect(tls->ssl);
    if (result != 1) {
        settle(tls, result);
        return false;
    }
    /* An anonymous cipher, if the system allowed one, would have skipped verification. */
    tls->established = SSL_get0_peer_certificate(tls->ssl) != NULL;
    if (!tls->established)
        explain_fault(tls, ERR_PACK(ERR_LIB_SSL, 0, SSL_R_NO_CERTIFICATES_RETURNED));
    return tls->established;
}

bool tls_wants_write(const struct tls *tls)
{
    return SSL_want_write(tls->ssl);
}

const char *tls_version(const struct tls *tls)
{
    return SSL_get_version(tls->ssl);
}

const char *tls_cipher(const struct tls *tls)
{
    return SSL_get_cipher_name(tls->ssl);
}

size_t tls_read(struct tls *tls, void *data, size_t size)
{
    size_t count = 0;

    ERR_clear_error();
    tls->drained = !SSL_read_ex(tls->ssl, data, size, &count);
    if (tls->drained)
        settle(tls, 0);
    return count;
}

size_t tls_write(struct tls *tls, const void *data, size_t length)
{
    size_t count = 0;

    ERR_clear_error();
    if (!SSL_write_ex(tls->ssl, data, length, &count))
        settle(tls, 0);
    return count;
}

bool tls_may_hold_input(const struct tls *tls)
{
    return !tls->drained;
}

void tls_say_goodbye(struct tls *tls)
{
    SSL_shutdown(tls->ssl);
    ERR_clear_error();
}
