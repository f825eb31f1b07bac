/* A throwaway TLS identity that exists only in memory. */
#ifndef DEMO_CERTIFICATE_H
#define DEMO_CERTIFICATE_H

#include <openssl/ssl.h>

/* A server context, or NULL. On success the caller frees *fingerprint, which is SHA-256 in hex. */
SSL_CTX *demo_certificate_make(char **fingerprint);

#endif
