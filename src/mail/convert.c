#include "mail/convert.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>

#include "mail/stateful.h"

enum {
    OPEN_CONVERTERS_MAX = 32
};

/* Where text goes beyond the charset it names, it is usually in this superset. */
static const char *const supersets[][2] = {
    {"EUC-JP", "EUC-JP-MS"},     {"BIG5", "BIG5-HKSCS"},   {"BIG5-HKSCS", "BIG5"},
    {"CP932", "SHIFT_JISX0213"}, {"ISO-8859-8", "CP1255"}, {"ISO-8859-6", "CP1256"},
};

static void close_converter(gpointer converter)
{
    iconv_close(converter);
}

/* iconv_open loads a module, which costs more than a summary may, so each thread keeps some. */
static iconv_t converter_for(const char *charset)
{
    static GPrivate per_thread = G_PRIVATE_INIT((GDestroyNotify)g_hash_table_unref);
    GHashTable *open = g_private_get(&per_thread);
    if (!open) {
        open = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, close_converter);
        g_private_set(&per_thread, open);
    }
    iconv_t converter = g_hash_table_lookup(open, charset);
    if (converter) {
        iconv(converter, NULL, NULL, NULL, NULL);
        return converter;
    }
    converter = iconv_open("UTF-8", charset);
    if ((intptr_t)converter == -1)
        return NULL;
    if (g_hash_table_size(open) == OPEN_CONVERTERS_MAX)
        g_hash_table_remove_all(open);
    g_hash_table_insert(open, g_strdup(charset), converter);
    return converter;
}

bool convert_knows(const char *charset)
{
    return charset[0] && converter_for(charset);
}

bool convert_is_double_byte(const char *charset)
{
    static const char *const families[] = {"EUC-", "GB", "BIG5", "CP932", "CP949"};
    for (size_t i = 0; i < G_N_ELEMENTS(families); i++)
        if (g_str_has_prefix(charset, families[i]))
            return true;
    return false;
}

/* How many bytes to pass over after an error, so that what follows stays in step. */
static size_t bad_length(struct span rest, const char *charset)
{
    if (g_str_has_prefix(charset, "UTF-32"))
        return 4;
    bool is_pair = span_at(rest, 0) > 0x80 && span_at(rest, 0) < 0xff && span_at(rest, 1) >= 0x80;
    return g_str_has_prefix(charset, "UTF-16") || (is_pair && convert_is_double_byte(charset)) ? 2
                                                                                               : 1;
}

/* Converts until the end or an error. Returns 0 or iconv's errno. */
static int convert_run(GString *out, iconv_t converter, struct span *rest)
{
    /* iconv does not write to its input, whatever its prototype says. */
    union {
        const char *given;
        char *taken;
    } input = {rest->data};
    int cause = E2BIG;
    while (cause == E2BIG) {
        char buffer[16384];
        char *next = buffer;
        size_t room = sizeof buffer;
        /* Some converters hold a letter back in case an accent follows; no input releases it. */
        bool flush = rest->length == 0;
        size_t result = iconv(converter, flush ? NULL : &input.taken, &rest->length, &next, &room);
        cause = result == (size_t)-1 ? errno : flush ? 0 : E2BIG;
        span_append(out, span_between(buffer, next));
    }
    rest->data = input.given;
    return cause;
}

/* iconv lets code points through that Unicode does not have. */
static void make_valid(GString *out, size_t start)
{
    const char *end = out->str + out->len;
    const char *at = out->str + start;
    while (at < end && !g_utf8_validate_len(at, (gsize)(end - at), &at)) {
        if (*at)
            out->str[at - out->str] = '?';
        at++;
    }
}

static size_t convert_with_iconv(GString *out, struct span rest, const char *charset, bool cut)
{
    iconv_t converter = converter_for(charset);
    size_t start = out->len;
    size_t errors = 0;
    while (rest.length) {
        int cause = converter ? convert_run(out, converter, &rest) : EILSEQ;
        if (cause == 0 || (cause == EINVAL && cut))
            break;
        if (!converter && span_at(rest, 0) < 0x80) {
            g_string_append_c(out, rest.data[0]);
        } else {
            g_string_append(out, CONVERT_REPLACEMENT);
            errors++;
        }
        rest = span_from(rest, cause == EINVAL ? rest.length : bad_length(rest, charset));
    }
    make_valid(out, start);
    return errors;
}

/* Replaces what was appended from start on, if another reading has fewer errors. */
static size_t keep_better(GString *out, size_t start, size_t errors, struct span bytes,
                          const char *charset, bool cut)
{
    size_t middle = out->len;
    size_t other_errors = convert_with_iconv(out, bytes, charset, cut);
    if (other_errors < errors)
        g_string_erase(out, (gssize)start, (gssize)(middle - start));
    else
        g_string_truncate(out, middle);
    return MIN(errors, other_errors);
}

static size_t convert_jis(GString *out, struct span bytes, bool cut)
{
    size_t start = out->len;
    const char *standard = stateful_jis_variant(bytes);
    size_t errors = standard ? convert_with_iconv(out, bytes, standard, cut) : SIZE_MAX;
    if (!errors)
        return 0;
    g_autoptr(GString) shifted = stateful_jis_to_cp932(bytes);
    return keep_better(out, start, errors, span_of_string(shifted), "CP932", cut);
}

size_t convert_to_utf8(GString *out, struct span bytes, const char *charset, bool cut)
{
    if (strcmp(charset, "ISO-2022-JP") == 0)
        return convert_jis(out, bytes, cut);
    if (strcmp(charset, "HZ") == 0) {
        g_autoptr(GString) gb = stateful_hz_to_gb(bytes);
        return convert_with_iconv(out, span_of_string(gb), "GB18030", cut);
    }
    if (strcmp(charset, "UTF-7") == 0) {
        g_autoptr(GString) wide = stateful_utf7_to_utf16be(bytes);
        return convert_with_iconv(out, span_of_string(wide), "UTF-16BE", cut);
    }
    size_t start = out->len;
    size_t errors = convert_with_iconv(out, bytes, charset, cut);
    for (size_t i = 0; errors && i < G_N_ELEMENTS(supersets); i++)
        if (strcmp(charset, supersets[i][0]) == 0)
            return keep_better(out, start, errors, bytes, supersets[i][1], cut);
    return errors;
}
