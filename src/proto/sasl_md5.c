#include "proto/sasl_md5.h"

#include "base/i18n.h"
#include "proto/sasl.h"

#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <stdio.h>
#include <string.h>

enum {
    MD5_SIZE = 16
};

static void spell_md5(const unsigned char sum[MD5_SIZE], char text[APOP_DIGEST_SIZE])
{
    for (size_t i = 0; i < MD5_SIZE; i++)
        snprintf(text + 2 * i, 3, "%02x", sum[i]);
}

static bool explain_no_md5(struct error *error)
{
    return error_set(error, POPVIEW_ERROR_UNSUPPORTED,
                     _("This system does not allow MD5. Choose another kind of login with the auth "
                       "setting."));
}

bool cram_md5_respond(const char *user, const char *password, const struct buffer *challenge,
                      struct buffer *message, struct error *error)
{
    unsigned char sum[MD5_SIZE];
    char digest[APOP_DIGEST_SIZE];

    if (!HMAC(EVP_md5(), password, (int)strlen(password),
              (const unsigned char *)buffer_data(challenge), buffer_length(challenge), sum, NULL))
        return explain_no_md5(error);
    spell_md5(sum, digest);
    return buffer_printf(message, "%s %s", user, digest) || error_set_memory(error);
}

/* Only "<local@domain>" in plain ASCII: a freer choice lets a server recover the password. */
static size_t timestamp_length(const char *text, size_t length)
{
    size_t at = 0;

    for (size_t i = 1; i < length; i++) {
        unsigned char byte = (unsigned char)text[i];

        if (byte == '>')
            return at > 1 && at + 1 < i ? i + 1 : 0;
        if (byte <= ' ' || byte >= 0x7F || byte == '<' || (byte == '@' && at))
            return 0;
        if (byte == '@')
            at = i;
    }
    return 0;
}

bool apop_digest(const char *greeting, size_t length, const char *password,
                 char digest[APOP_DIGEST_SIZE], struct error *error)
{
    size_t start = 0, stamp_length = 0;

    for (; start < length; start++)
        if (greeting[start] == '<' &&
            (stamp_length = timestamp_length(greeting + start, length - start)) > 0)
            break;
    if (stamp_length == 0) {
        error_set(error, POPVIEW_ERROR_UNSUPPORTED,
                  _("The server's greeting has no well-formed APOP timestamp. Set auth = auto."));
        error_set_words(error, greeting, length);
        return false;
    }

    struct buffer input = {.secret = true};
    unsigned char sum[MD5_SIZE];
    bool ok = (buffer_append(&input, greeting + start, stamp_length) &&
               buffer_append_text(&input, password)) ||
              error_set_memory(error);
    if (ok && !EVP_Digest(buffer_data(&input), buffer_length(&input), sum, NULL, EVP_md5(), NULL))
        ok = explain_no_md5(error);
    if (ok)
        spell_md5(sum, digest);
    buffer_free(&input);
    return ok;
}
