#include "proto/sasl_base64.h"

#include <limits.h>
#include <openssl/evp.h>
#include <string.h>

size_t sasl_base64_length(size_t length)
{
    return (length + 2) / 3 * 4;
}

static size_t padding_of(const char *text, size_t length)
{
    size_t padding = 0;

    while (padding < 2 && padding < length && text[length - 1 - padding] == '=')
        padding++;
    return padding;
}

bool sasl_base64_is_valid(const char *text, size_t length)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t digit_count = length - padding_of(text, length);

    for (size_t i = 0; i < digit_count; i++)
        if (!memchr(digits, text[i], sizeof digits - 1))
            return false;
    return length % 4 == 0 && length <= INT_MAX;
}

bool sasl_base64_encode(struct buffer *text, const void *data, size_t length)
{
    char *room = length > INT_MAX / 2 ? NULL : buffer_reserve(text, sasl_base64_length(length));

    if (room)
        buffer_commit(text, (size_t)EVP_EncodeBlock((unsigned char *)room, data, (int)length));
    return room != NULL;
}

bool sasl_base64_decode(struct buffer *data, const char *text, size_t length)
{
    char *room = buffer_reserve(data, length / 4 * 3);

    if (!room)
        return false;
    int count = EVP_DecodeBlock((unsigned char *)room, (const unsigned char *)text, (int)length);
    buffer_commit(data, count > 0 ? (size_t)count - padding_of(text, length) : 0);
    return true;
}
