#include "mail/params.h"

#include "mail/bounds.h"
#include "mail/digits.h"
#include "mail/words.h"

enum {
    SECTION_DIGITS_MAX = 6,
    INNER_QUOTES_MAX = 64
};

struct param {
    struct span name;
    struct span value;
    bool quoted;
    bool escaped; /* name*= or name*0*= */
    int section;  /* -1 if it has none */
};

static bool is_name_byte(unsigned char byte)
{
    return g_ascii_isalnum(byte) || byte == '-' || byte == '_' || byte == '*' || byte == '.';
}

/* The length of the name, if text starts with `name=`; else 0. */
static size_t name_length(struct span text)
{
    size_t length = 0;
    while (is_name_byte(span_at(text, length)))
        length++;
    size_t equals = length;
    while (length && span_at(text, equals) == ' ')
        equals++;
    return span_at(text, equals) == '=' ? length : 0;
}

static struct span skip_space(struct span text)
{
    while (g_ascii_isspace(span_at(text, 0)))
        text = span_from(text, 1);
    return text;
}

/* Quotes go unescaped in real file names, so only one that something sensible follows closes. */
static size_t quoted_length(struct span text)
{
    size_t last_quote = text.length;
    for (size_t i = 0, quotes = 0; i < text.length && quotes < INNER_QUOTES_MAX; i++) {
        if (text.data[i] == '\\' && i + 2 < text.length) {
            i++;
        } else if (text.data[i] == '"') {
            struct span after = skip_space(span_from(text, i + 1));
            if (!after.length || strchr(";(,", after.data[0]) || name_length(after))
                return i;
            last_quote = i;
            quotes++;
        }
    }
    return last_quote < text.length ? last_quote : span_find(text, ';');
}

/* Spaces go unquoted too, and semicolons go missing. */
static size_t unquoted_length(struct span text)
{
    size_t end = span_find(text, ';');
    for (size_t i = 0; i < end; i++)
        if (g_ascii_isspace(text.data[i]) && name_length(span_from(text, i + 1)))
            return i;
    return end;
}

static void split_name(struct param *param)
{
    struct span suffix = span_from(param->name, span_find(param->name, '*'));
    param->name.length -= suffix.length;
    param->escaped = span_at(suffix, suffix.length - 1) == '*';
    param->section = -1;
    for (size_t i = 1; i <= SECTION_DIGITS_MAX && g_ascii_isdigit(span_at(suffix, i)); i++)
        param->section = MAX(param->section, 0) * 10 + (span_at(suffix, i) - '0');
}

static bool next_param(struct span *rest, struct param *param)
{
    size_t length = 0;
    while (rest->length && !(length = name_length(*rest))) {
        size_t skip = 1;
        while (is_name_byte(span_at(*rest, skip - 1)) && is_name_byte(span_at(*rest, skip)))
            skip++;
        *rest = span_from(*rest, skip);
    }
    if (!length)
        return false;
    param->name = span_head(*rest, length);
    split_name(param);
    *rest = skip_space(span_from(*rest, span_find(*rest, '=') + 1));
    param->quoted = span_at(*rest, 0) == '"';
    *rest = span_from(*rest, param->quoted);
    length = param->quoted ? quoted_length(*rest) : unquoted_length(*rest);
    param->value = span_head(*rest, length);
    if (!param->quoted)
        param->value = span_trim_end(param->value);
    *rest = span_from(*rest, length + 1);
    return true;
}

/* A backslash before a letter is kept: it is part of a Windows path or a Shift_JIS character. */
static void append_value(GString *out, const struct param *param)
{
    struct span value = param->value;
    for (size_t i = 0; i < value.length; i++) {
        unsigned char next = span_at(value, i + 1);
        bool after_high = span_at(value, i - 1) >= 0x80;
        if (value.data[i] == '\\' && param->quoted && next &&
            strchr(after_high ? "\"\\" : "\"\\()' ", next))
            i++;
        if (value.data[i] != '\r' && value.data[i] != '\n')
            g_string_append_c(out, value.data[i]);
    }
}

static int by_section(gconstpointer left, gconstpointer right)
{
    return ((const struct param *)left)->section - ((const struct param *)right)->section;
}

/* Takes "charset'language'" off the first section. */
static void take_label(struct param *param, struct charset *charset)
{
    size_t first = span_find(param->value, '\'');
    struct span after = span_from(param->value, first + 1);
    size_t second = span_find(after, '\'');
    if (second == after.length)
        return;
    *charset = charset_from_label(span_head(param->value, first));
    param->value = span_from(after, second + 1);
}

static void join_sections(GString *out, GArray *sections, struct charset *charset)
{
    g_autoptr(GString) escaped = g_string_new(NULL);
    g_array_sort(sections, by_section);
    for (guint i = 0; i < sections->len; i++) {
        struct param *param = &g_array_index(sections, struct param, i);
        if (i > 0 && param[-1].section == param->section)
            continue;
        if (i == 0 && param->escaped)
            take_label(param, charset);
        if (!param->escaped) {
            unescape_append(out, span_of_string(escaped), '%');
            g_string_truncate(escaped, 0);
        }
        append_value(param->escaped ? escaped : out, param);
        if (param->section < 0)
            break;
    }
    unescape_append(out, span_of_string(escaped), '%');
}

/* The RFC 2231 form wins, wherever it stands. */
static GString *find(struct span value, const char *name, struct charset *charset)
{
    GArray *sections = NULL;
    struct param plain = {0};
    value = span_head(value, MAIL_FIELD_MAX);
    for (struct param param; next_param(&value, &param);) {
        if (!span_is(param.name, name))
            continue;
        if (param.escaped || param.section >= 0) {
            sections = sections ? sections : g_array_new(FALSE, FALSE, sizeof param);
            g_array_append_val(sections, param);
        } else if (!plain.value.length) {
            plain = param;
        }
    }
    GString *bytes = g_string_new(NULL);
    if (sections) {
        join_sections(bytes, sections, charset);
        g_array_unref(sections);
    }
    if (!bytes->len)
        append_value(bytes, &plain);
    if (bytes->len)
        return bytes;
    g_string_free(bytes, TRUE);
    return NULL;
}

struct span params_subject(struct span value)
{
    while (span_at(value, 0) == '"' || span_at(value, 0) == '(')
        value = skip_space(span_from(value, value.data[0] == '(' ? span_find(value, ')') + 1 : 1));
    size_t length = 0;
    while (g_ascii_isgraph(span_at(value, length)) && !strchr(";,(\"", value.data[length]))
        length++;
    return span_head(value, length);
}

GString *params_bytes(struct span value, const char *name)
{
    struct charset unused;
    return find(value, name, &unused);
}

char *params_text(struct span value, const char *name, const struct charset_hints *hints)
{
    struct charset charset = {""};
    g_autoptr(GString) bytes = find(value, name, &charset);
    if (!bytes)
        return NULL;
    if (!charset.name[0] || g_str_has_prefix(bytes->str, "=?"))
        return words_to_line(span_of_string(bytes), hints);
    g_autoptr(GString) text = g_string_new(NULL);
    charset_decode(text, span_of_string(bytes), charset, hints);
    return words_tidy(span_of_string(text));
}

bool params_has(struct span value, const char *name, const char *wanted)
{
    g_autoptr(GString) bytes = params_bytes(value, name);
    return bytes && span_is(params_subject(span_of_string(bytes)), wanted);
}

struct charset params_charset(struct span value)
{
    g_autoptr(GString) label = params_bytes(value, "charset");
    return label ? charset_from_label(span_of_string(label)) : (struct charset){""};
}
