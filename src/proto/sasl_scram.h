/* SCRAM-SHA-256 (RFC 5802 and 7677), without channel binding. Messages are not yet in base64. */
#ifndef PROTO_SASL_SCRAM_H
#define PROTO_SASL_SCRAM_H

#include "base/buffer.h"
#include "base/error.h"

#include <openssl/types.h>

enum {
    SCRAM_KEY_SIZE = 32,
    SCRAM_MAX_ITERATIONS = 2000000
};

/* {0} is a fresh one. */
struct scram {
    struct buffer nonce;
    struct buffer transcript; /* the RFC's AuthMessage */
    size_t final_offset;      /* where the client's final message starts in it */
    EVP_MAC_CTX *mac;
    unsigned long iterations_left;
    unsigned char round[SCRAM_KEY_SIZE];
    unsigned char salted_password[SCRAM_KEY_SIZE];
    unsigned char server_signature[SCRAM_KEY_SIZE];
};

/* Wipes it too. */
void scram_free(struct scram *scram);

/* The steps, in order. Those with a message append to it. */
bool scram_write_first(struct scram *scram, const char *user, struct buffer *message,
                       struct error *error);
bool scram_read_first(struct scram *scram, const struct buffer *challenge, const char *password,
                      struct error *error);
/* Does a millisecond or two of hashing. Repeat while iterations_left. */
bool scram_iterate(struct scram *scram, struct error *error);
bool scram_write_final(struct scram *scram, struct buffer *message, struct error *error);
/* True if the server has proved that it knows the password. */
bool scram_read_final(const struct scram *scram, const struct buffer *challenge,
                      struct error *error);

bool scram_explain_no_proof(struct error *error);
/* Appends a user name, escaped for a GS2 header or a SCRAM attribute. */
bool scram_append_name(struct buffer *message, const char *name);

#endif
