#include "drop/digest.h"

#include <string.h>

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 29);
}

/* Spelled out, so that it is the same on every machine and still compiles to one load. */
static uint64_t load_word(const unsigned char b[8])
{
    return (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
           (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 |
           (uint64_t)b[7] << 56;
}

uint64_t digest_bytes(uint64_t seed, struct slice bytes)
{
    unsigned char tail[8] = {0};
    uint64_t hash = mix(seed, bytes.length);
    size_t done = 0;

    for (; bytes.length - done >= sizeof tail; done += sizeof tail)
        hash = mix(hash, load_word((const unsigned char *)bytes.data + done));
    memcpy(tail, bytes.data + done, bytes.length - done);
    return mix(mix(hash, load_word(tail)), 0);
}

static bool is_bookkeeping(struct slice line)
{
    static const char *const fields[] = {
        "Status:", "X-Status:",   "X-Keywords:",     "X-UID:", "X-UIDL:",
        "X-IMAP:", "X-IMAPbase:", "Content-Length:", "Lines:", "X-Mozilla-",
    };

    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        if (slice_take(&line, fields[i]))
            return true;
    return false;
}

struct header_digest digest_headers(struct slice message)
{
    struct header_digest digest = {.value = 1};
    bool skipping = false;

    while (message.length > 0 && !digest.complete) {
        const char *lf = memchr(message.data, '\n', message.length);
        struct slice line = {message.data, lf ? (size_t)(lf - message.data) : message.length};
        size_t taken = line.length + (lf ? 1 : 0);

        digest.complete = lf && (line.length == 0 || (line.length == 1 && *line.data == '\r'));
        if (*line.data != ' ' && *line.data != '\t')
            skipping = is_bookkeeping(line);
        slice_trim(&line);
        if (skipping)
            digest.bookkeeping += taken;
        else if (line.length > 0)
            digest.value = digest_bytes(digest.value, line);
        digest.length += taken;
        slice_skip(&message, taken);
    }
    if (digest.value == 0)
        digest.value = 1;
    return digest;
}
