#include "mail/digits.h"

#define DIGIT(c)                                                                                   \
    ((c) >= 'A' && (c) <= 'Z'   ? (c) - 'A'                                                        \
     : (c) >= 'a' && (c) <= 'z' ? (c) - 'a' + 26                                                   \
     : (c) >= '0' && (c) <= '9' ? (c) - '0' + 52                                                   \
     : (c) == '+'               ? 62                                                               \
     : (c) == '/'               ? 63                                                               \
                                : -1)
#define DIGITS_4(c) DIGIT(c), DIGIT((c) + 1), DIGIT((c) + 2), DIGIT((c) + 3)
#define DIGITS_16(c) DIGITS_4(c), DIGITS_4((c) + 4), DIGITS_4((c) + 8), DIGITS_4((c) + 12)
#define DIGITS_64(c) DIGITS_16(c), DIGITS_16((c) + 16), DIGITS_16((c) + 32), DIGITS_16((c) + 48)

static const int digits[128] = {DIGITS_64(0), DIGITS_64(64)};

int base64_digit(unsigned char byte)
{
    return byte < G_N_ELEMENTS(digits) ? digits[byte] : -1;
}

void base64_append(GString *out, struct base64_state *state, struct span text)
{
    size_t length = out->len;
    g_string_set_size(out, length + text.length);
    char *bytes = out->str;
    struct base64_state now = *state;
    for (size_t i = 0; i < text.length; i++) {
        int digit = base64_digit((unsigned char)text.data[i]);
        if (digit < 0) {
            /* Padding can only follow the second or third digit of a group. */
            if (text.data[i] == '=' && now.count != 6)
                now.count = 0;
            continue;
        }
        now.bits = now.bits << 6 | (uint32_t)digit;
        now.count += 6;
        if (now.count >= 8) {
            now.count -= 8;
            bytes[length++] = (char)(now.bits >> now.count);
        }
    }
    *state = now;
    g_string_truncate(out, length);
}

void unescape_append(GString *out, struct span text, char mark)
{
    while (text.length) {
        size_t plain = span_find(text, mark);
        span_append(out, span_head(text, plain));
        text = span_from(text, plain);
        if (!text.length)
            break;
        int high = g_ascii_xdigit_value((char)span_at(text, 1));
        int low = g_ascii_xdigit_value((char)span_at(text, 2));
        bool is_escape = high >= 0 && low >= 0;
        g_string_append_c(out, (char)(is_escape ? high * 16 + low : mark));
        text = span_from(text, is_escape ? 3 : 1);
    }
}

size_t unescape_unfinished(struct span text, char mark)
{
    unsigned char last = span_at(text, text.length - 1);
    if (last == (unsigned char)mark)
        return 1;
    return span_at(text, text.length - 2) == (unsigned char)mark && g_ascii_isxdigit(last) ? 2 : 0;
}
