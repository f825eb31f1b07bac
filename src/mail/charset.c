/* Decides which charset a text is really in. */
#include "mail/charset.h"

#include <uchardet.h>

#include "mail/convert.h"
#include "mail/garble.h"
#include "mail/stateful.h"

enum {
    GUESS_SAMPLE_MAX = 8192,
    GUESS_LEAD_IN = 80,
    CHANCE_CHARACTERS_MAX = 5,
    GUESS_HIGH_BYTES_MIN = 8, /* with fewer accented letters, uchardet does worse than no guess */
    ERRORS_ALLOWED_ONE_IN = 20,
    GARBLED_ONE_IN = 40, /* odd characters that cast doubt on a reading */
    GARBLED_MIN = 2,
    SENTENCE = 24,  /* letters, from which a guess may overrule a label that is not Western */
    CLEANER_BY = 4, /* how many times fewer of them a rival must have */
    RIVAL_SAMPLE_MAX = 256 * 1024
};

static const struct charset utf8 = {"UTF-8"};
static const struct charset western = {"windows-1252"};

/* Mailers name the first and mean the second, which has letters where that has few. */
static const struct charset near_misses[][2] = {
    {{"ISO-8859-15"}, {"windows-1252"}},
    {{"ISO-8859-2"}, {"windows-1250"}},
    {{"ISO-8859-7"}, {"windows-1253"}},
    {{"ISO-8859-13"}, {"windows-1257"}},
    {{"KOI8-R"}, {"KOI8-U"}},
};

struct census {
    size_t high;      /* bytes above 127 */
    size_t clustered; /* those of them that Western text is unlikely to have there */
    size_t utf8_good; /* characters of several bytes */
    size_t utf8_bad;  /* bytes that are part of no character */
};

static bool is(struct charset charset, const char *name)
{
    return strcmp(charset.name, name) == 0;
}

static bool is_wide(struct charset charset)
{
    return g_str_has_prefix(charset.name, "UTF-16") || g_str_has_prefix(charset.name, "UTF-32");
}

static struct span valid_utf8_prefix(struct span bytes)
{
    const char *end = NULL;
    g_utf8_validate_len(bytes.data, bytes.length, &end);
    return span_between(bytes.data, end);
}

/* The length of a character of several bytes that starts rest and lacks its end; else 1. */
static size_t broken_length(struct span rest)
{
    unsigned char lead = span_at(rest, 0);
    size_t whole = lead > 0xf4 ? 1 : lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 1;
    size_t length = 1;
    while (length < whole && (span_at(rest, length) & 0xc0) == 0x80)
        length++;
    return length;
}

static bool is_unfinished_end(struct span rest)
{
    return span_at(rest, 0) >= 0xc2 && broken_length(rest) == rest.length;
}

static struct census take_census(struct span bytes)
{
    struct census census = {0};
    for (size_t i = 0; i < bytes.length; i++) {
        unsigned char byte = span_at(bytes, i);
        unsigned char before = span_at(bytes, i - 1);
        if (byte < 0x80)
            continue;
        bool in_run = before > 0xa0 && before != byte && span_at(bytes, i - 2) > 0xa0;
        bool is_kana_lead = byte >= 0x81 && byte <= 0x83;
        census.high++;
        census.clustered += in_run || is_kana_lead;
    }
    while (bytes.length) {
        struct span valid = valid_utf8_prefix(bytes);
        bytes = span_from(bytes, valid.length);
        size_t characters = 0;
        for (size_t i = 0; i < valid.length; i++)
            characters += span_at(valid, i) >= 0xc0;
        /* One pair of bytes between errors is what double-byte text gives by chance. */
        census.utf8_good += valid.length == 2 && census.utf8_bad ? 0 : characters;
        if (census.utf8_good && is_unfinished_end(bytes))
            break;
        census.utf8_bad += span_at(bytes, 0) != 0;
        bytes = span_from(bytes, 1);
    }
    return census;
}

/* A stray byte beside a letter was most likely added in windows-1252, by a list's footer say. */
static void append_utf8(GString *out, struct span bytes, bool cut)
{
    while (bytes.length) {
        struct span valid = valid_utf8_prefix(bytes);
        span_append(out, valid);
        bytes = span_from(bytes, valid.length);
        if (!bytes.length || (cut && is_unfinished_end(bytes)))
            break;
        bool by_letter =
            g_ascii_isalpha(span_at(valid, valid.length - 1)) || g_ascii_isalpha(span_at(bytes, 1));
        size_t length = broken_length(bytes);
        if (!span_at(bytes, 0))
            g_string_append_c(out, '\0');
        else if (length == 1 && by_letter && span_at(bytes, 0) < 0xfe)
            convert_to_utf8(out, span_head(bytes, 1), western.name, false);
        else
            g_string_append(out, CONVERT_REPLACEMENT);
        bytes = span_from(bytes, length);
    }
}

/* Takes a byte order mark off *bytes. */
static struct charset take_bom(struct span *bytes)
{
    static const struct {
        struct span mark;
        struct charset charset;
    } marks[] = {
        {{"\xef\xbb\xbf", 3}, {"UTF-8"}},    {{"\xff\xfe\0\0", 4}, {"UTF-32LE"}},
        {{"\0\0\xfe\xff", 4}, {"UTF-32BE"}}, {{"\xff\xfe", 2}, {"UTF-16LE"}},
        {{"\xfe\xff", 2}, {"UTF-16BE"}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        struct span mark = marks[i].mark;
        if (bytes->length >= mark.length && memcmp(bytes->data, mark.data, mark.length) == 0) {
            *bytes = span_from(*bytes, mark.length);
            return marks[i].charset;
        }
    }
    return (struct charset){""};
}

/* In any one script the high bytes of UTF-16 vary less than the low ones. */
static bool seems_little_endian(struct span sample)
{
    bool seen[2][256] = {{false}};
    size_t kinds[2] = {0, 0};
    for (size_t i = 0; i < sample.length; i++) {
        kinds[i % 2] += !seen[i % 2][span_at(sample, i)];
        seen[i % 2][span_at(sample, i)] = true;
    }
    return kinds[1] < kinds[0];
}

/* UTF-16 or UTF-32 with its byte order, judged by where the NULs are; or none. */
static struct charset wide_charset(struct span bytes, struct charset label)
{
    struct span sample = span_head(bytes, GUESS_SAMPLE_MAX);
    size_t nuls[2] = {0, 0};
    for (size_t i = span_find(sample, '\0'); i < sample.length; i++)
        nuls[i % 2] += sample.data[i] == '\0';
    bool little = nuls[1] > nuls[0];
    size_t most = nuls[little];
    bool evident = most >= 4 && most * 4 >= sample.length && nuls[!little] * 8 < most;
    if (is(label, "UTF-32"))
        return span_at(bytes, 0) ? (struct charset){"UTF-32LE"} : (struct charset){"UTF-32BE"};
    if (evident || (is(label, "UTF-16") && most))
        return little ? (struct charset){"UTF-16LE"} : (struct charset){"UTF-16BE"};
    /* Mailers that recode a text often leave its label behind. */
    bool is_narrow =
        (bytes.length >= 16 || bytes.length % 2) && valid_utf8_prefix(bytes).length == bytes.length;
    if (!is_wide(label) || is_narrow)
        return (struct charset){""};
    if (!is(label, "UTF-16"))
        return label;
    return seems_little_endian(sample) ? (struct charset){"UTF-16LE"}
                                       : (struct charset){"UTF-16BE"};
}

static struct charset convert(GString *out, struct span bytes, struct charset charset, bool cut)
{
    if (is(charset, utf8.name))
        append_utf8(out, bytes, cut);
    else
        convert_to_utf8(out, bytes, charset.name, cut);
    return charset;
}

struct charset charset_guess(struct span text)
{
    g_autoptr(GString) sample = g_string_new(NULL);
    for (struct span line; sample->len < GUESS_SAMPLE_MAX && span_next_line(&text, &line);) {
        size_t high = 0;
        while (high < line.length && span_at(line, high) < 0x80)
            high++;
        if (high == line.length || valid_utf8_prefix(line).length == line.length)
            continue;
        span_append(sample,
                    span_head(span_from(line, high - MIN(high, GUESS_LEAD_IN)), GUESS_SAMPLE_MAX));
        g_string_append_c(sample, '\n');
    }
    if (!sample->len)
        return (struct charset){""};
    struct census census = take_census(span_of_string(sample));
    if (census.high < GUESS_HIGH_BYTES_MIN && census.clustered < 2)
        return western;
    uchardet_t detector = uchardet_new();
    uchardet_handle_data(detector, sample->str, sample->len);
    uchardet_data_end(detector);
    struct charset charset = charset_from_label(span_of(uchardet_get_charset(detector)));
    uchardet_delete(detector);
    return charset;
}

/* Whether charset can have produced the census. Western is what careless mailers claim. */
static bool is_plausible(struct charset charset, struct census census)
{
    if (is(charset, western.name) || is(charset, "ISO-8859-15"))
        return census.clustered < 4 || census.clustered * 3 < census.high;
    return charset.name[0] && !is(charset, utf8.name) && !is_wide(charset) &&
           !is(charset, "UTF-7") && !is(charset, "HZ") &&
           !g_str_has_prefix(charset.name, "ISO-2022");
}

static bool try_charset(GString *out, struct span bytes, struct charset charset,
                        size_t errors_allowed, bool cut)
{
    size_t start = out->len;
    if (convert_to_utf8(out, bytes, charset.name, cut) <= errors_allowed)
        return true;
    g_string_truncate(out, start);
    return false;
}

static struct charset decode_as_claimed(GString *out, struct span bytes, struct charset label,
                                        struct census census, const struct charset_hints *hints)
{
    size_t allowed = census.high / ERRORS_ALLOWED_ONE_IN;
    const struct charset claims[] = {label, hints->context, hints->fallback};
    for (size_t i = 0; i < G_N_ELEMENTS(claims); i++)
        if (is_plausible(claims[i], census) &&
            try_charset(out, bytes, claims[i], allowed, hints->cut))
            return claims[i];

    /* A guess from a few bytes is worth less than a label that fits badly. */
    bool has_label = is_plausible(label, census);
    if (!has_label || census.high >= GUESS_HIGH_BYTES_MIN) {
        struct charset guessed = hints->guessed.name[0] ? hints->guessed : charset_guess(bytes);
        if (is_plausible(guessed, census) && try_charset(out, bytes, guessed, allowed, hints->cut))
            return guessed;
    }
    return convert(out, bytes, has_label ? label : western, hints->cut);
}

static size_t count_odd(struct span bytes, struct charset charset)
{
    g_autoptr(GString) text = g_string_new(NULL);
    convert_to_utf8(text, span_head(bytes, RIVAL_SAMPLE_MAX), charset.name, true);
    return garble_measure(span_of_string(text)).odd;
}

/* A charset in which bytes make much more sense than they did as used; or none. */
static struct charset find_rival(struct span bytes, struct charset used, struct garble garble,
                                 const struct charset_hints *hints)
{
    for (size_t i = 0; garble.odd && i < G_N_ELEMENTS(near_misses); i++)
        if (is(used, near_misses[i][0].name) &&
            count_odd(bytes, near_misses[i][1]) * CLEANER_BY < garble.odd)
            return near_misses[i][1];
    if (garble.odd < GARBLED_MIN || garble.odd * GARBLED_ONE_IN < garble.characters)
        return (struct charset){""};
    bool may_guess = is(used, western.name) || garble.characters >= SENTENCE;
    const struct charset rivals[] = {hints->context, hints->fallback,
                                     may_guess ? charset_guess(bytes) : (struct charset){""}};
    for (size_t i = 0; i < G_N_ELEMENTS(rivals); i++)
        if (is_plausible(rivals[i], (struct census){0}) &&
            (convert_is_double_byte(rivals[i].name) || !convert_is_double_byte(used.name)) &&
            count_odd(bytes, rivals[i]) * CLEANER_BY < garble.odd)
            return rivals[i];
    return (struct charset){""};
}

/* Most 8-bit charsets convert anything, so a wrong one shows only in the result. */
static struct charset decode_legacy(GString *out, struct span bytes, struct charset label,
                                    struct census census, const struct charset_hints *hints)
{
    size_t start = out->len;
    struct charset used = decode_as_claimed(out, bytes, label, census, hints);
    struct garble garble = garble_measure(span_from(span_of_string(out), start));
    struct charset rival = find_rival(bytes, used, garble, hints);
    return rival.name[0] ? convert(g_string_truncate(out, start), bytes, rival, hints->cut) : used;
}

/* A short Chinese or Korean name is often valid UTF-8 too: a jumble of alphabets. */
static bool is_utf8_by_chance(struct span bytes, struct charset label)
{
    if (!convert_is_double_byte(label.name))
        return false;
    size_t characters = 0;
    unsigned lowest = 0xff;
    unsigned highest = 0;
    for (size_t i = 0; i < bytes.length && characters <= CHANCE_CHARACTERS_MAX; i++) {
        unsigned lead = span_at(bytes, i);
        if (lead < 0xc0)
            continue;
        characters++;
        lowest = MIN(lowest, lead);
        highest = MAX(highest, lead);
    }
    /* Latin letters start with C2 to C5; the other alphabets each have a pair of first bytes. */
    return characters <= CHANCE_CHARACTERS_MAX && highest > 0xc5 && highest < 0xe0 &&
           (characters == 1 || lowest / 2 != highest / 2);
}

static bool is_mostly_utf8(struct census census, struct charset label)
{
    size_t odds = is(label, utf8.name) ? 1 : 2;
    return census.utf8_good && census.utf8_good >= census.utf8_bad * odds;
}

struct charset charset_decode(GString *out, struct span bytes, struct charset label,
                              const struct charset_hints *hints)
{
    struct span unmarked = bytes;
    struct charset marked = take_bom(&unmarked);
    if (hints->forced.name[0] && !is_wide(hints->forced))
        return convert(out, is(marked, hints->forced.name) ? unmarked : bytes, hints->forced,
                       hints->cut);
    if (is_wide(marked))
        return convert(out, unmarked, marked, hints->cut);
    bytes = unmarked;
    struct charset wide = wide_charset(bytes, hints->forced.name[0] ? hints->forced : label);
    if (wide.name[0])
        return convert(out, bytes, wide, hints->cut);

    const char *escaped = stateful_detect(bytes);
    bool is_ascii = span_is_ascii(bytes);
    if (escaped && (is_ascii || valid_utf8_prefix(bytes).length < bytes.length))
        return convert(out, bytes, charset_from_label(span_of(escaped)), hints->cut);
    if (is_ascii) {
        bool needs_label = label.name[0] && !is_wide(label);
        return convert(out, bytes, needs_label ? label : utf8, hints->cut);
    }
    struct span invalid = span_from(bytes, valid_utf8_prefix(bytes).length);
    if (!invalid.length && is_utf8_by_chance(bytes, label) &&
        try_charset(out, bytes, label, 0, false))
        return label;
    if (!invalid.length || (hints->cut && is(label, utf8.name) && is_unfinished_end(invalid)))
        return convert(out, bytes, utf8, hints->cut);
    struct census census = take_census(bytes);
    if (is_mostly_utf8(census, label))
        return convert(out, bytes, utf8, hints->cut);
    return decode_legacy(out, bytes, label, census, hints);
}
