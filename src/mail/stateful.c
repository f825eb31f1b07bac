#include "mail/stateful.h"

#include <stdint.h>

#include "mail/digits.h"

enum {
    SHIFT_OUT = 0x0e,
    SHIFT_IN = 0x0f,
    ESCAPE = 0x1b
};

static bool holds(struct span bytes, const char *sequence)
{
    return bytes.length && memmem(bytes.data, bytes.length, sequence, strlen(sequence));
}

const char *stateful_detect(struct span bytes)
{
    if (span_find(bytes, ESCAPE) == bytes.length)
        return NULL;
    if (holds(bytes, "\033$B") || holds(bytes, "\033$@") || holds(bytes, "\033$(") ||
        holds(bytes, "\033(I"))
        return "ISO-2022-JP";
    if (holds(bytes, "\033$)C"))
        return "ISO-2022-KR";
    return holds(bytes, "\033$)A") || holds(bytes, "\033$)G") ? "ISO-2022-CN" : NULL;
}

const char *stateful_jis_variant(struct span bytes)
{
    if (span_find(bytes, SHIFT_OUT) < bytes.length)
        return NULL;
    if (holds(bytes, "\033$(O") || holds(bytes, "\033$(P") || holds(bytes, "\033$(Q"))
        return "ISO-2022-JP-3";
    return "ISO-2022-JP-2";
}

static bool is_graphic(unsigned byte)
{
    return byte > ' ' && byte < 127;
}

static void append_byte(GString *out, unsigned byte)
{
    g_string_append_c(out, (char)byte);
}

static void append_shifted(GString *out, unsigned row, unsigned cell)
{
    append_byte(out, (row + 1) / 2 + (row < 0x5f ? 0x70 : 0xb0));
    append_byte(out, cell + (row % 2 == 0 ? 0x7e : cell < 0x60 ? 0x1f : 0x20));
}

GString *stateful_jis_to_cp932(struct span bytes)
{
    GString *out = g_string_sized_new(bytes.length);
    enum {
        ROMAN,
        KANJI,
        KANA
    } set = ROMAN;
    bool shifted_out = false;
    for (size_t i = 0; i < bytes.length; i++) {
        unsigned byte = span_at(bytes, i);
        unsigned next = span_at(bytes, i + 1);
        if (byte == ESCAPE && (next == '$' || next == '(')) {
            set = next == '$' ? KANJI : span_at(bytes, i + 2) == 'I' ? KANA : ROMAN;
            i += span_at(bytes, i + 2) == '(' ? 3 : 2;
        } else if (byte == SHIFT_OUT || byte == SHIFT_IN) {
            shifted_out = byte == SHIFT_OUT;
        } else if (is_graphic(byte) && (set == KANA || shifted_out)) {
            append_byte(out, byte | 0x80);
        } else if (set == KANJI && is_graphic(byte) && is_graphic(next)) {
            append_shifted(out, byte, next);
            i++;
        } else {
            set = byte == '\n' ? ROMAN : set;
            append_byte(out, byte);
        }
    }
    return out;
}

GString *stateful_hz_to_gb(struct span bytes)
{
    GString *out = g_string_sized_new(bytes.length);
    bool chinese = false;
    for (size_t i = 0; i < bytes.length; i++) {
        unsigned byte = span_at(bytes, i);
        unsigned next = span_at(bytes, i + 1);
        if (byte == '~' && (next == '{' || next == '}')) {
            chinese = next == '{';
            i++;
        } else if (byte == '~' && (next == '\r' || next == '\n')) {
            i += next == '\r' ? 2 : 1;
        } else if (chinese && is_graphic(byte) && is_graphic(next)) {
            append_byte(out, byte | 0x80);
            append_byte(out, next | 0x80);
            i++;
        } else {
            chinese = chinese && byte != '\n';
            append_byte(out, byte);
            i += byte == '~' && next == '~';
        }
    }
    return out;
}

static void append_unit(GString *out, uint32_t unit)
{
    append_byte(out, unit >> 8 & 0xff);
    append_byte(out, unit & 0xff);
}

GString *stateful_utf7_to_utf16be(struct span bytes)
{
    GString *out = g_string_sized_new(2 * bytes.length);
    for (size_t i = 0; i < bytes.length;) {
        unsigned byte = span_at(bytes, i++);
        if (byte != '+' || base64_digit(span_at(bytes, i)) < 0)
            append_unit(out, byte);
        if (byte != '+')
            continue;
        uint32_t bits = 0;
        unsigned count = 0;
        for (int digit; (digit = base64_digit(span_at(bytes, i))) >= 0; i++) {
            bits = bits << 6 | (uint32_t)digit;
            count += 6;
            if (count >= 16) {
                count -= 16;
                append_unit(out, bits >> count);
            }
        }
        i += span_at(bytes, i) == '-';
    }
    return out;
}
