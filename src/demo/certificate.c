#include "demo/certificate.h"

#include <glib.h>
#include <stdbool.h>

enum {
    VALID_SECONDS = 365 * 24 * 60 * 60
};

static bool sign_by_itself(X509 *certificate, EVP_PKEY *key)
{
    X509_NAME *name = X509_get_subject_name(certificate);
    return X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC,
                                      (const unsigned char *)"popview demo", -1, -1, 0) &&
           X509_set_issuer_name(certificate, name) &&
           ASN1_INTEGER_set(X509_get_serialNumber(certificate), 1) &&
           X509_gmtime_adj(X509_getm_notBefore(certificate), 0) &&
           X509_gmtime_adj(X509_getm_notAfter(certificate), VALID_SECONDS) &&
           X509_set_pubkey(certificate, key) && X509_sign(certificate, key, EVP_sha256());
}

static char *fingerprint_of(X509 *certificate)
{
    unsigned char *encoded = NULL;
    int length = i2d_X509(certificate, &encoded);
    char *hex =
        length > 0 ? g_compute_checksum_for_data(G_CHECKSUM_SHA256, encoded, (size_t)length) : NULL;
    OPENSSL_free(encoded);
    return hex;
}

SSL_CTX *demo_certificate_make(char **fingerprint)
{
    SSL_CTX *context = SSL_CTX_new(TLS_server_method());
    EVP_PKEY *key = EVP_PKEY_Q_keygen(NULL, NULL, "EC", "P-256");
    X509 *certificate = X509_new();
    bool made = context && key && certificate && sign_by_itself(certificate, key) &&
                SSL_CTX_use_certificate(context, certificate) &&
                SSL_CTX_use_PrivateKey(context, key);
    *fingerprint = made ? fingerprint_of(certificate) : NULL;
    X509_free(certificate);
    EVP_PKEY_free(key);
    if (*fingerprint)
        return context;
    SSL_CTX_free(context);
    return NULL;
}
