#include "net/certificate.h"

#include "base/i18n.h"

#include <openssl/x509v3.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum {
    DATE_SIZE = 32,
    NAMES_SIZE = 200
};

static void spell_name(const X509_NAME *name, char *text, size_t size)
{
    unsigned long flags = XN_FLAG_ONELINE & ~(unsigned long)(ASN1_STRFLGS_ESC_MSB |
                                                             XN_FLAG_SEP_MASK | XN_FLAG_SPC_EQ);
    BIO *memory = BIO_new(BIO_s_mem());
    int length = 0;

    if (memory && X509_NAME_print_ex(memory, name, 0, flags | XN_FLAG_SEP_CPLUS_SPC) > 0)
        length = BIO_read(memory, text, (int)size - 1);
    text[length > 0 ? length : 0] = '\0';
    BIO_free(memory);
}

static struct tm calendar_time(const ASN1_TIME *moment)
{
    struct tm calendar = {0};

    ASN1_TIME_to_tm(moment, &calendar);
    return calendar;
}

static const char *spell_date(const ASN1_TIME *moment, char text[DATE_SIZE])
{
    struct tm calendar = calendar_time(moment);

    return strftime(text, DATE_SIZE, "%Y-%m-%d", &calendar) ? text : "";
}

/* Lists the host names that it is for. Only plain names pass, since they go into our own text. */
static void spell_hosts(const X509 *leaf, char text[NAMES_SIZE])
{
    GENERAL_NAMES *names = X509_get_ext_d2i(leaf, NID_subject_alt_name, NULL, NULL);
    size_t used = 0;

    text[0] = '\0';
    for (int i = 0; i < sk_GENERAL_NAME_num(names); i++) {
        const GENERAL_NAME *name = sk_GENERAL_NAME_value(names, i);
        if (name->type != GEN_DNS)
            continue;
        const char *host = (const char *)ASN1_STRING_get0_data(name->d.dNSName);
        size_t length = (size_t)ASN1_STRING_length(name->d.dNSName);
        if (length > 0 && used + length + sizeof ", " <= NAMES_SIZE &&
            strspn(host, "*.-_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ") ==
                length)
            used +=
                (size_t)snprintf(text + used, NAMES_SIZE - used, "%s%s", used ? ", " : "", host);
    }
    GENERAL_NAMES_free(names);
}

static bool explain_wrong_name(const X509 *leaf, const struct popview_server *server,
                               struct error *error)
{
    const char *setting = server_setting(server, "send-host");
    char hosts[NAMES_SIZE];

    spell_hosts(leaf, hosts);
    if (!hosts[0])
        return error_set(error, POPVIEW_ERROR_CERTIFICATE,
                         _("The server's certificate is not for %s. Set %s to the name that your "
                           "provider gives."),
                         server_name(server), setting);
    return error_set(error, POPVIEW_ERROR_CERTIFICATE,
                     _("The server's certificate is not for %s but for %s. If that is your "
                       "provider, set %s to its name."),
                     server_name(server), hosts, setting);
}

static bool explain_unknown_issuer(int fault, const struct popview_server *server,
                                   struct error *error)
{
    const char *name = server_name(server);
    const char *ca_file = server_setting(server, "send-ca-file");
    const char *fingerprint = server_setting(server, "send-fingerprint");

    if (fault == X509_V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT)
        return error_set(error, POPVIEW_ERROR_CERTIFICATE,
                         _("The certificate of %s is self-signed, so nothing proves who the server "
                           "is. If you know it to be right, set %s to its SHA-256 fingerprint or "
                           "%s to a copy of it."),
                         name, fingerprint, ca_file);
    return error_set(error, POPVIEW_ERROR_CERTIFICATE,
                     _("The certificate of %s is not signed by a trusted authority. Set %s to the "
                       "authority's certificate, or %s to the server's SHA-256 fingerprint if you "
                       "know it to be right."),
                     name, ca_file, fingerprint);
}

static bool explain(X509_STORE_CTX *chain, const struct popview_server *server, struct error *error)
{
    const X509 *leaf = X509_STORE_CTX_get0_cert(chain);
    const X509 *culprit = X509_STORE_CTX_get_current_cert(chain);
    int fault = X509_STORE_CTX_get_error(chain);
    char date[DATE_SIZE];

    switch (fault) {
    case X509_V_ERR_OUT_OF_MEM:
        return error_set_memory(error);
    case X509_V_ERR_HOSTNAME_MISMATCH:
    case X509_V_ERR_IP_ADDRESS_MISMATCH:
        return explain_wrong_name(leaf, server, error);
    case X509_V_ERR_CERT_HAS_EXPIRED:
        return error_set(error, POPVIEW_ERROR_CERTIFICATE,
                         _("The certificate of %s expired on %s. Check this machine's clock, or "
                           "ask the server's keeper to renew it."),
                         server_name(server), spell_date(X509_get0_notAfter(culprit), date));
    case X509_V_ERR_CERT_NOT_YET_VALID:
        return error_set(error, POPVIEW_ERROR_CERTIFICATE,
                         _("The certificate of %s is not valid until %s. Check this machine's "
                           "clock."),
                         server_name(server), spell_date(X509_get0_notBefore(culprit), date));
    case X509_V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT:
    case X509_V_ERR_SELF_SIGNED_CERT_IN_CHAIN:
    case X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT:
    case X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY:
    case X509_V_ERR_UNABLE_TO_VERIFY_LEAF_SIGNATURE:
        return explain_unknown_issuer(fault, server, error);
    default:
        return error_set(error, POPVIEW_ERROR_CERTIFICATE,
                         _("The certificate of %s cannot be trusted (%s). Ask the server's keeper "
                           "to replace it."),
                         server_name(server), X509_verify_cert_error_string(fault));
    }
}

bool certificate_verify(X509_STORE_CTX *chain, const struct popview_server *server,
                        struct certificate *details, struct error *error)
{
    const X509 *leaf = X509_STORE_CTX_get0_cert(chain);
    unsigned char digest[SERVER_FINGERPRINT_SIZE], pinned[SERVER_FINGERPRINT_SIZE];
    struct tm not_after = calendar_time(X509_get0_notAfter(leaf));

    spell_name(X509_get_subject_name(leaf), details->subject, sizeof details->subject);
    spell_name(X509_get_issuer_name(leaf), details->issuer, sizeof details->issuer);
    details->not_after = timegm(&not_after);
    if (!X509_digest(leaf, EVP_sha256(), digest, NULL) ||
        !OPENSSL_buf2hexstr_ex(details->fingerprint, sizeof details->fingerprint, NULL, digest,
                               sizeof digest, ':'))
        return error_set_memory(error);

    if (!server->text[POPVIEW_FINGERPRINT])
        return X509_verify_cert(chain) == 1 || explain(chain, server, error);
    if (server_fingerprint(server, pinned) && memcmp(digest, pinned, sizeof digest) == 0)
        return true;
    X509_STORE_CTX_set_error(chain, X509_V_ERR_CERT_REJECTED);
    return error_set(error, POPVIEW_ERROR_CERTIFICATE,
                     _("The certificate of %s is not the pinned one: it was renewed, or someone is "
                       "intercepting the connection. Change %s only once the server's keeper "
                       "confirms %s."),
                     server_name(server), server_setting(server, "send-fingerprint"),
                     details->fingerprint);
}
