/* The logins built on MD5: CRAM-MD5 (RFC 2195), and APOP, which sasl.h declares. */
#ifndef PROTO_SASL_MD5_H
#define PROTO_SASL_MD5_H

#include "base/buffer.h"
#include "base/error.h"

/* Appends the answer to a decoded challenge. */
bool cram_md5_respond(const char *user, const char *password, const struct buffer *challenge,
                      struct buffer *message, struct error *error);

#endif
