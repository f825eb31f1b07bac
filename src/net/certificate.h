/* Judges the server's certificate, and says what is wrong with it. */
#ifndef NET_CERTIFICATE_H
#define NET_CERTIFICATE_H

#include "base/server.h"

#include <openssl/x509.h>

struct certificate {
    char subject[256];
    char issuer[256];
    char fingerprint[3 * SERVER_FINGERPRINT_SIZE];
    int64_t not_after;
};

/*
 * Checks the fingerprint if one is pinned, and otherwise the chain and the name that chain was set
 * up for. Fills details either way.
 */
bool certificate_verify(X509_STORE_CTX *chain, const struct popview_server *server,
                        struct certificate *details, struct error *error);

#endif
