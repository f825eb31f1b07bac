#include "mail/transfer.h"

#include "mail/digits.h"

enum {
    FLUSH_SIZE = 32 * 1024,
    FULL_LINE_MIN = 60
};

struct decoder {
    const struct content *content;
    struct line_reader reader;
    GString *out;
    struct base64_state base64;
    size_t widths[2]; /* of the last line, and of the one before */
    bool may_end;     /* the encoded data may be over, or not have begun */
    bool outside;     /* of the encoded data */
};

enum transfer_encoding transfer_encoding_named(struct span value)
{
    value = span_head(value, 64);
    if (span_contains(value, "base64") || span_contains(value, "base-64"))
        return TRANSFER_BASE64;
    if (span_contains(value, "quoted") || span_contains(value, "printable"))
        return TRANSFER_QUOTED_PRINTABLE;
    return span_contains(value, "uue") ? TRANSFER_UUENCODE : TRANSFER_IDENTITY;
}

struct span transfer_uuencode_name(struct span line)
{
    size_t mode = strlen("begin ");
    if (line.length < mode || memcmp(line.data, "begin ", mode) != 0)
        return span_head(line, 0);
    size_t end = mode;
    while (span_at(line, end) >= '0' && span_at(line, end) <= '7')
        end++;
    bool has_mode = end - mode >= 3 && end - mode <= 6 && span_at(line, end) == ' ';
    return has_mode ? span_trim(span_from(line, end)) : span_head(line, 0);
}

static void copy_line(struct decoder *decoder, const struct line *line)
{
    span_append(decoder->out,
                (struct span){line->text.data, line->text.length + line->ending.length});
}

static void decode_quoted_printable(struct decoder *decoder, const struct line *line)
{
    struct span text = line->text;
    if (!line->ending.length && !line->last) {
        /* The next piece of this long line takes an escape that would be split. */
        text.length -= span_at(text, text.length - 1) == '\r';
        text.length -= unescape_unfinished(text, '=');
        line_reader_seek(&decoder->reader, line->offset + text.length);
        unescape_append(decoder->out, text, '=');
        return;
    }
    struct span trimmed = span_trim_end(text);
    bool soft_break = span_at(trimmed, trimmed.length - 1) == '=';
    if (soft_break)
        text = span_head(trimmed, trimmed.length - 1);
    else if (!line->ending.length)
        text.length -= unescape_unfinished(text, '=');
    unescape_append(decoder->out, text, '=');
    if (!soft_break)
        span_append(decoder->out, line->ending);
}

static bool is_clean_base64(struct span line)
{
    for (size_t i = 0; i < line.length; i++)
        if (base64_digit(span_at(line, i)) < 0)
            return false;
    return true;
}

/* Words, or a rule above a footer. Base64 has as many capitals as small letters. */
static bool is_prose(struct span line)
{
    size_t small = 0;
    size_t capital = 0;
    size_t foreign = 0;
    for (size_t i = 0; i < line.length; i++) {
        unsigned char byte = span_at(line, i);
        small += g_ascii_islower(byte) || byte >= 0x80;
        capital += g_ascii_isupper(byte);
        foreign += base64_digit(byte) < 0 && byte != '=';
    }
    return span_starts(line, "--") || span_starts(line, "__") ||
           (foreign && small >= 4 && capital * 3 < small);
}

/* A text that lost or gained a digit on one line is readable again from the next. */
static bool follows_damaged_line(const struct decoder *decoder, size_t width)
{
    size_t damaged = decoder->widths[0];
    return decoder->content->is_text && width >= FULL_LINE_MIN && width % 4 == 0 &&
           width == decoder->widths[1] && damaged + 3 >= width && damaged <= width + 3;
}

/* Lists append plain footers to base64, and some mailers only claim to have encoded. */
static void decode_base64(struct decoder *decoder, const struct line *line)
{
    struct span text = span_trim(line->text);
    if (decoder->outside)
        decoder->outside = text.length < FULL_LINE_MIN || !is_clean_base64(text);
    else if (decoder->may_end && is_prose(text) &&
             (decoder->content->is_text || decoder->widths[0])) {
        decoder->outside = true;
        if (decoder->content->is_text && decoder->widths[0])
            g_string_append_c(decoder->out, '\n');
    }
    if (decoder->outside) {
        if (decoder->content->is_text)
            copy_line(decoder, line);
        return;
    }
    decoder->may_end = text.length < FULL_LINE_MIN || span_at(text, text.length - 1) == '=';
    if (!text.length)
        return;
    if (follows_damaged_line(decoder, text.length))
        decoder->base64.count = 0;
    decoder->widths[1] = decoder->widths[0];
    decoder->widths[0] = text.length;
    base64_append(decoder->out, &decoder->base64, text);
}

static unsigned uu_digit(struct span text, size_t index)
{
    /* Past the end stood spaces, which transport strips. */
    return index < text.length ? (span_at(text, index) - (unsigned)' ') & 63 : 0;
}

static void decode_uuencode(struct decoder *decoder, const struct line *line)
{
    struct span text = line->text;
    if (transfer_uuencode_name(text).length || span_is(span_trim(text), "end")) {
        decoder->outside = !span_starts(text, "begin");
        return;
    }
    if (decoder->outside || span_at(text, 0) > 'M')
        return;
    for (size_t i = 0, count = uu_digit(text, 0); i < count; i++) {
        size_t at = 1 + i / 3 * 4 + i % 3;
        unsigned pair = uu_digit(text, at) << 6 | uu_digit(text, at + 1);
        g_string_append_c(decoder->out, (char)(pair >> (4 - i % 3 * 2)));
    }
}

int transfer_decode(const struct content *content, transfer_sink *sink, void *context)
{
    static void (*const decode_line[])(struct decoder *, const struct line *) = {
        [TRANSFER_IDENTITY] = copy_line,
        [TRANSFER_BASE64] = decode_base64,
        [TRANSFER_QUOTED_PRINTABLE] = decode_quoted_printable,
        [TRANSFER_UUENCODE] = decode_uuencode,
    };
    g_autoptr(GString) out = g_string_new(NULL);
    struct decoder decoder = {.content = content, .out = out, .may_end = true};
    line_reader_init(&decoder.reader, content->source, content->range);
    bool wanted = true;
    for (struct line line; wanted && line_reader_next(&decoder.reader, &line);) {
        decode_line[content->encoding](&decoder, &line);
        if (out->len >= FLUSH_SIZE) {
            wanted = sink(span_of_string(out), context);
            g_string_truncate(out, 0);
        }
    }
    if (out->len)
        sink(span_of_string(out), context);
    line_reader_clear(&decoder.reader);
    return decoder.reader.error;
}

struct collector {
    GString *bytes;
    size_t limit;
    bool cut;
};

static bool collect(struct span bytes, void *context)
{
    struct collector *collector = context;
    size_t room = collector->limit - collector->bytes->len;
    span_append(collector->bytes, span_head(bytes, room));
    collector->cut = bytes.length > room;
    return !collector->cut;
}

GString *transfer_read(const struct content *content, size_t limit, bool *cut)
{
    uint64_t encoded = content->range.end - content->range.start;
    struct collector collector = {g_string_sized_new((size_t)MIN(encoded, limit)), limit, false};
    *cut = transfer_decode(content, collect, &collector) != 0 || collector.cut;
    return collector.bytes;
}

static bool count(struct span bytes, void *total)
{
    *(uint64_t *)total += bytes.length;
    return true;
}

uint64_t transfer_size(const struct content *content)
{
    uint64_t total = 0;
    if (content->encoding == TRANSFER_IDENTITY)
        return content->range.end - content->range.start;
    transfer_decode(content, count, &total);
    return total;
}
