/*
 * Loads the authorities to trust. Parsing a whole bundle takes a tenth of a second, so a hashed
 * folder is preferred, and a bundle is read in slices while the network is being waited for.
 */
#ifndef NET_TRUST_H
#define NET_TRUST_H

#include "base/error.h"

#include <openssl/x509.h>

struct trust {
    X509_STORE *store;
    BIO *bundle; /* NULL once all is loaded */
    size_t loaded;
};

/* store stays the caller's. Call trust_end afterwards, also after a failure. */
bool trust_begin(struct trust *trust, X509_STORE *store, const struct popview_server *server,
                 struct error *error);
bool trust_is_loading(const struct trust *trust);
bool trust_load_more(struct trust *trust, const struct popview_server *server, struct error *error);
void trust_end(struct trust *trust);

#endif
