#include "proto/sasl_scram.h"

#include "base/i18n.h"
#include "proto/sasl_base64.h"

#include <openssl/core_names.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <openssl/rand.h>
#include <stdlib.h>
#include <string.h>

enum {
    NONCE_SIZE = 18,
    ITERATIONS_PER_SLICE = 1024
};

struct attribute {
    const char *value;
    size_t length;
};

void scram_free(struct scram *scram)
{
    buffer_free(&scram->nonce);
    buffer_free(&scram->transcript);
    EVP_MAC_CTX_free(scram->mac);
    OPENSSL_cleanse(scram, sizeof *scram);
}

bool scram_append_name(struct buffer *message, const char *name)
{
    bool ok = true;

    for (; ok && *name; name++)
        ok = *name == ',' || *name == '=' ? buffer_printf(message, "=%02X", (unsigned)*name)
                                          : buffer_append(message, name, 1);
    return ok;
}

bool scram_write_first(struct scram *scram, const char *user, struct buffer *message,
                       struct error *error)
{
    struct buffer *transcript = &scram->transcript;
    unsigned char nonce[NONCE_SIZE];

    /* A test may have supplied the nonce. */
    if (buffer_length(&scram->nonce) == 0 &&
        (RAND_bytes(nonce, sizeof nonce) != 1 ||
         !sasl_base64_encode(&scram->nonce, nonce, sizeof nonce)))
        return error_set_memory(error);
    return (buffer_append_text(transcript, "n=") && scram_append_name(transcript, user) &&
            buffer_printf(transcript, ",r=%s", buffer_data(&scram->nonce)) &&
            buffer_printf(message, "n,,%s", buffer_data(transcript))) ||
           error_set_memory(error);
}

/* Takes "name=value" and the comma after it from the front of *text. */
static bool take_attribute(const char **text, char name, struct attribute *attribute)
{
    if ((*text)[0] != name || (*text)[1] != '=')
        return false;
    attribute->value = *text + 2;
    attribute->length = strcspn(attribute->value, ",");
    *text = attribute->value + attribute->length;
    if (**text == ',')
        (*text)++;
    return attribute->length > 0;
}

static bool finish_round(struct scram *scram)
{
    if (!EVP_MAC_final(scram->mac, scram->round, NULL, SCRAM_KEY_SIZE))
        return false;
    for (size_t i = 0; i < SCRAM_KEY_SIZE; i++)
        scram->salted_password[i] ^= scram->round[i];
    scram->iterations_left--;
    return true;
}

/* PBKDF2 is spelt out, because OpenSSL's cannot pause and a server may ask for a second of it. */
static bool hash_first_round(struct scram *scram, const char *password, struct attribute salt)
{
    char digest[] = "SHA256";
    OSSL_PARAM parameters[] = {OSSL_PARAM_construct_utf8_string(OSSL_MAC_PARAM_DIGEST, digest, 0),
                               OSSL_PARAM_construct_end()};
    EVP_MAC *hmac = EVP_MAC_fetch(NULL, "HMAC", NULL);
    struct buffer block = {0};

    scram->mac = hmac ? EVP_MAC_CTX_new(hmac) : NULL;
    EVP_MAC_free(hmac);
    bool ok =
        scram->mac && sasl_base64_decode(&block, salt.value, salt.length) &&
        buffer_append(&block, "\0\0\0\1", 4) &&
        EVP_MAC_init(scram->mac, (const unsigned char *)password, strlen(password), parameters) &&
        EVP_MAC_update(scram->mac, (const unsigned char *)buffer_data(&block),
                       buffer_length(&block)) &&
        finish_round(scram);
    buffer_free(&block);
    return ok;
}

static bool extends_nonce(const struct scram *scram, struct attribute nonce)
{
    size_t ours = buffer_length(&scram->nonce);

    return nonce.length > ours && memcmp(nonce.value, buffer_data(&scram->nonce), ours) == 0;
}

bool scram_read_first(struct scram *scram, const struct buffer *challenge, const char *password,
                      struct error *error)
{
    const char *text = buffer_data(challenge), *rest = text;
    struct attribute nonce, salt, count;

    if (strlen(text) != buffer_length(challenge) || !take_attribute(&rest, 'r', &nonce) ||
        !take_attribute(&rest, 's', &salt) || !take_attribute(&rest, 'i', &count) ||
        !extends_nonce(scram, nonce) || !sasl_base64_is_valid(salt.value, salt.length) ||
        strspn(count.value, "0123456789") != count.length || count.value[0] == '0')
        return error_set(error, POPVIEW_ERROR_PROTOCOL,
                         _("The server's SCRAM challenge is malformed. Choose another kind of "
                           "login with the auth setting."));
    scram->iterations_left = strtoul(count.value, NULL, 10);
    if (scram->iterations_left > SCRAM_MAX_ITERATIONS)
        return error_set(error, POPVIEW_ERROR_LIMIT,
                         _("The server asks for more than %d rounds of SCRAM hashing. Choose "
                           "another kind of login with the auth setting."),
                         SCRAM_MAX_ITERATIONS);

    if (!buffer_printf(&scram->transcript, ",%s,", text))
        return error_set_memory(error);
    scram->final_offset = buffer_length(&scram->transcript);
    return (buffer_append_text(&scram->transcript, "c=biws,r=") &&
            buffer_append(&scram->transcript, nonce.value, nonce.length) &&
            hash_first_round(scram, password, salt)) ||
           error_set_memory(error);
}

bool scram_iterate(struct scram *scram, struct error *error)
{
    for (int i = 0; i < ITERATIONS_PER_SLICE && scram->iterations_left > 0; i++)
        if (!EVP_MAC_init(scram->mac, NULL, 0, NULL) ||
            !EVP_MAC_update(scram->mac, scram->round, SCRAM_KEY_SIZE) || !finish_round(scram))
            return error_set_memory(error);
    return true;
}

static bool sign(const unsigned char key[SCRAM_KEY_SIZE], const char *text,
                 unsigned char signature[SCRAM_KEY_SIZE])
{
    return HMAC(EVP_sha256(), key, SCRAM_KEY_SIZE, (const unsigned char *)text, strlen(text),
                signature, NULL) != NULL;
}

bool scram_write_final(struct scram *scram, struct buffer *message, struct error *error)
{
    const char *transcript = buffer_data(&scram->transcript);
    struct {
        unsigned char client[SCRAM_KEY_SIZE], stored[SCRAM_KEY_SIZE], server[SCRAM_KEY_SIZE];
        unsigned char proof[SCRAM_KEY_SIZE];
    } keys;

    bool ok = sign(scram->salted_password, "Client Key", keys.client) &&
              EVP_Digest(keys.client, SCRAM_KEY_SIZE, keys.stored, NULL, EVP_sha256(), NULL) &&
              sign(keys.stored, transcript, keys.proof) &&
              sign(scram->salted_password, "Server Key", keys.server) &&
              sign(keys.server, transcript, scram->server_signature);
    for (size_t i = 0; ok && i < SCRAM_KEY_SIZE; i++)
        keys.proof[i] ^= keys.client[i];
    ok = ok && buffer_printf(message, "%s,p=", transcript + scram->final_offset) &&
         sasl_base64_encode(message, keys.proof, SCRAM_KEY_SIZE);
    OPENSSL_cleanse(&keys, sizeof keys);
    return ok || error_set_memory(error);
}

bool scram_explain_no_proof(struct error *error)
{
    return error_set(error, POPVIEW_ERROR_CERTIFICATE,
                     _("The server could not prove that it knows your password, so it may be an "
                       "impostor. Check the host name, and use TLS."));
}

bool scram_read_final(const struct scram *scram, const struct buffer *challenge,
                      struct error *error)
{
    unsigned char expected[2 * SCRAM_KEY_SIZE];
    size_t length = (size_t)EVP_EncodeBlock(expected, scram->server_signature, SCRAM_KEY_SIZE);
    const char *rest = buffer_data(challenge);
    struct attribute answer;

    if (take_attribute(&rest, 'e', &answer)) {
        error_set(error, POPVIEW_ERROR_AUTH,
                  _("The server refused the login. Check the user name and the password."));
        error_set_words(error, answer.value, answer.length);
        return false;
    }
    return (take_attribute(&rest, 'v', &answer) && answer.length == length &&
            CRYPTO_memcmp(answer.value, expected, length) == 0) ||
           scram_explain_no_proof(error);
}
