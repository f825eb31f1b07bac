#include "mail/words.h"

#include "mail/digits.h"
#include "mail/header.h"
#include "text/safe.h"

enum {
    LABEL_MAX = 64,
    SUBJECT_SAMPLE = 1024
};

struct word {
    struct span label;
    bool is_base64;
    struct span text;
    size_t length; /* of all of it */
};

/* Neighbouring words are decoded as one, since mailers split characters and escapes anywhere. */
struct run {
    struct charset charset;
    GString *bytes;
    struct base64_state base64;
    GString *escapes; /* Q text that is not decoded yet */
};

struct decoder {
    GString *out;
    const struct charset_hints *hints;
    bool keep_encoded;
    bool keep_bytes;        /* convert no charset */
    struct charset guessed; /* for encoded words, which the hints' own guess has not seen */
    struct run run;
};

static void decode(struct decoder *decoder, struct span value);

/* Reads "=?label?q?" and returns its length, or 0. */
static size_t parse_opening(struct span text, struct word *word)
{
    if (span_at(text, 0) != '=' || span_at(text, 1) != '?')
        return 0;
    struct span label = span_head(span_from(text, 2), LABEL_MAX);
    word->label = span_head(label, span_find(label, '?'));
    size_t at = 2 + word->label.length;
    char encoding = g_ascii_tolower((char)span_at(text, at + 1));
    word->is_base64 = encoding == 'b';
    bool is_word = span_at(text, at) == '?' && (encoding == 'b' || encoding == 'q') &&
                   span_at(text, at + 2) == '?' &&
                   span_find(word->label, '=') == word->label.length;
    return is_word ? at + 3 : 0;
}

/* Spaces are allowed inside. A word that lacks its "?=" ends at the first of them. */
static bool parse_word(struct span text, struct word *word)
{
    size_t opening = parse_opening(text, word);
    if (!opening)
        return false;
    struct span rest = span_from(text, opening);
    struct word next;
    size_t end = 0;
    for (; end < rest.length && !parse_opening(span_from(rest, end), &next); end++) {
        if (rest.data[end] == '?' && span_at(rest, end + 1) == '=') {
            word->text = span_head(rest, end);
            word->length = opening + end + 2;
            return true;
        }
    }
    word->text = span_head(rest, span_find(span_head(rest, end), ' '));
    word->length = opening + word->text.length;
    word->text = span_head(word->text, span_find(word->text, '?'));
    return word->text.length > 0;
}

/* Whether the bits left over by one word belong to the next, or were only unpadded. */
static bool continues_base64(struct base64_state state, struct span next)
{
    bool is_padded = span_at(next, next.length - 1) == '=';
    return state.count == 6 || (state.bits & ((1U << state.count) - 1)) != 0 ||
           (is_padded && next.length % 4 != 0);
}

static void flush_escapes(struct run *run)
{
    unescape_append(run->bytes, span_of_string(run->escapes), '=');
    g_string_truncate(run->escapes, 0);
}

static void encode_from(GString *out, size_t start)
{
    static const char hex[] = "0123456789ABCDEF";
    g_autoptr(GString) text = g_string_new_len(out->str + start, (gssize)(out->len - start));
    g_string_truncate(out, start);
    g_string_append(out, "=?utf-8?q?");
    for (size_t i = 0; i < text->len; i++) {
        unsigned char byte = (unsigned char)text->str[i];
        const char escape[] = {'=', hex[byte >> 4], hex[byte & 15], '\0'};
        g_string_append(out, byte ? escape : "");
    }
    g_string_append(out, "?=");
}

/* The user's choice is about the body, so a header that is good UTF-8 stays as it is. */
static void append_text(GString *out, struct span bytes, struct charset label,
                        struct charset_hints hints)
{
    if (hints.forced.name[0] && g_utf8_validate_len(bytes.data, bytes.length, NULL))
        hints.forced.name[0] = '\0';
    charset_decode(out, bytes, label, &hints);
}

/* Whether the label says nothing, or cannot be true: Western words are mostly ASCII. */
static bool needs_a_guess(struct span bytes, struct charset label)
{
    if (g_utf8_validate_len(bytes.data, bytes.length, NULL))
        return false;
    size_t high = 0;
    for (size_t i = 0; i < bytes.length; i++)
        high += span_at(bytes, i) >= 0x80;
    return !label.name[0] || strcmp(label.name, "UTF-8") == 0 ||
           (strcmp(label.name, "windows-1252") == 0 && high * 2 > bytes.length);
}

/* A name is too short to guess from, but its mailer wrote the subject too. */
static struct charset guess_from_subject(struct span headers, struct span bytes)
{
    g_autoptr(GString) sample = g_string_new(NULL);
    decode(&(struct decoder){.out = sample, .keep_bytes = true},
           span_head(header_find(headers, "Subject"), SUBJECT_SAMPLE));
    span_append(g_string_append_c(sample, '\n'), bytes);
    return charset_guess(span_of_string(sample));
}

static void flush_run(struct decoder *decoder)
{
    struct run *run = &decoder->run;
    flush_escapes(run);
    run->base64.count = 0;
    if (!run->bytes->len)
        return;
    if (decoder->keep_bytes) {
        span_append(decoder->out, span_of_string(run->bytes));
        g_string_truncate(run->bytes, 0);
        return;
    }
    size_t start = decoder->out->len;
    struct charset_hints hints = *decoder->hints;
    if (hints.headers.length && !decoder->guessed.name[0] &&
        needs_a_guess(span_of_string(run->bytes), run->charset))
        decoder->guessed = guess_from_subject(hints.headers, span_of_string(run->bytes));
    hints.guessed = decoder->guessed;
    /* Mailers shorten subjects by bytes, but one high byte after ASCII is a Latin-1 letter. */
    hints.cut = !span_is_ascii(span_head(span_of_string(run->bytes), run->bytes->len - 1));
    append_text(decoder->out, span_of_string(run->bytes), run->charset, hints);
    g_string_truncate(run->bytes, 0);
    if (decoder->keep_encoded)
        encode_from(decoder->out, start);
}

static void add_word(struct decoder *decoder, const struct word *word)
{
    struct run *run = &decoder->run;
    struct charset charset = charset_from_label(word->label);
    /* In these two, each word starts afresh: outside a shift, or with a byte order mark. */
    bool stands_alone = strcmp(charset.name, "UTF-7") == 0 || strcmp(charset.name, "UTF-16") == 0;
    if (stands_alone || strcmp(charset.name, run->charset.name) != 0)
        flush_run(decoder);
    run->charset = charset;
    if (word->is_base64) {
        flush_escapes(run);
        if (!continues_base64(run->base64, word->text))
            run->base64.count = 0;
        base64_append(run->bytes, &run->base64, word->text);
        return;
    }
    run->base64.count = 0;
    for (size_t i = 0; i < word->text.length; i++)
        g_string_append_c(run->escapes, word->text.data[i] == '_' ? ' ' : word->text.data[i]);
}

static void add_raw(struct decoder *decoder, struct span text)
{
    flush_run(decoder);
    if (decoder->keep_bytes || (span_is_ascii(text) && span_find(text, '\033') == text.length))
        span_append(decoder->out, text);
    else
        append_text(decoder->out, text, (struct charset){""}, *decoder->hints);
}

static GString *unfold(struct span value)
{
    GString *text = g_string_sized_new(value.length);
    for (struct span line; span_next_line(&value, &line);) {
        if (text->len && span_trim(line).length)
            g_string_append_c(text, ' ');
        span_append(text, text->len ? span_trim(line) : span_trim_end(line));
    }
    return text;
}

static void decode(struct decoder *decoder, struct span value)
{
    g_autoptr(GString) unfolded = unfold(value);
    g_autoptr(GString) bytes = g_string_new(NULL);
    g_autoptr(GString) escapes = g_string_new(NULL);
    decoder->run = (struct run){.bytes = bytes, .escapes = escapes};
    struct span rest = span_of_string(unfolded);
    bool after_word = false;
    for (size_t at = span_find(rest, '='); at < rest.length;) {
        struct word word;
        if (!parse_word(span_from(rest, at), &word)) {
            at += 1 + span_find(span_from(rest, at + 1), '=');
            continue;
        }
        struct span before = span_head(rest, at);
        if (!after_word || span_trim(before).length)
            add_raw(decoder, before);
        add_word(decoder, &word);
        after_word = true;
        rest = span_from(rest, at + word.length);
        at = span_find(rest, '=');
    }
    add_raw(decoder, rest);
}

static bool is_plain(struct span value)
{
    for (size_t i = 0; i < value.length; i++) {
        unsigned char byte = span_at(value, i);
        if (byte < ' ' || byte > '~' || (byte == '=' && span_at(value, i + 1) == '?'))
            return false;
    }
    return true;
}

/* Appends a raw value as valid UTF-8, which is not yet safe to show. */
static void words_decode(GString *out, struct span value, const struct charset_hints *hints)
{
    if (is_plain(value))
        span_append(out, value);
    else
        decode(&(struct decoder){.out = out, .hints = hints}, value);
}

void words_normalize(GString *out, struct span value, const struct charset_hints *hints)
{
    if (is_plain(value))
        span_append(out, value);
    else
        decode(&(struct decoder){.out = out, .hints = hints, .keep_encoded = true}, value);
}

char *words_to_line(struct span value, const struct charset_hints *hints)
{
    g_autoptr(GString) text = g_string_sized_new(value.length);
    words_decode(text, value, hints);
    return words_tidy(span_of_string(text));
}

char *words_tidy(struct span text)
{
    return g_strstrip(text_safe_line(text.data, text.length));
}
