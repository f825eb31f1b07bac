#include "mail/header.h"

/* How far to look for more headers after a line that is none. */
enum {
    STRAY_LINES_MAX = 20
};

/* The name of the field that line starts, or an empty span. */
static struct span field_name(struct span line)
{
    size_t length = 0;
    while (length < line.length && line.data[length] > ' ' && line.data[length] < 127 &&
           line.data[length] != ':')
        length++;
    size_t colon = length;
    while (span_at(line, colon) == ' ' || span_at(line, colon) == '\t')
        colon++;
    bool is_url = span_at(line, colon + 1) == '/' && span_at(line, colon + 2) == '/';
    return span_head(line, span_at(line, colon) == ':' && !is_url ? length : 0);
}

bool header_is_likely(struct span line)
{
    static const char *const one_word[] = {"received", "from",   "to",         "cc",     "bcc",
                                           "subject",  "sender", "references", "status", "date"};
    struct span name = field_name(line);
    if (g_ascii_isalpha(span_at(name, 0)) && span_find(name, '-') < name.length)
        return true;
    for (size_t i = 0; i < G_N_ELEMENTS(one_word); i++)
        if (span_is(name, one_word[i]))
            return true;
    return false;
}

static bool is_folded(struct span line)
{
    return span_at(line, 0) == ' ' || span_at(line, 0) == '\t';
}

static bool likely_header_follows(struct span rest)
{
    struct span line;
    for (int i = 0; i < STRAY_LINES_MAX && span_next_line(&rest, &line) && line.length; i++)
        if (header_is_likely(line))
            return true;
    return false;
}

/* Whether a line that is no field was meant to be folded, or else starts the body. */
static bool continues_header(struct span line, struct span previous, struct span rest)
{
    previous = span_trim_end(previous);
    unsigned char last = span_at(previous, previous.length - 1);
    return (last == ';' && span_find(line, '=') < line.length) ||
           (last == ',' && span_find(line, '@') < line.length) || span_starts(line, "=?") ||
           likely_header_follows(rest);
}

/* For the unfinished last line of a transfer that is under way. */
static bool is_cut_header(struct span line)
{
    return g_ascii_strncasecmp(line.data, "Content-", MIN(line.length, strlen("Content-"))) == 0;
}

static struct span skip_to_headers(struct span text)
{
    struct span rest = span_from(text, span_starts(text, "\xef\xbb\xbf") ? 3 : 0);
    struct span line;
    for (struct span at = rest; span_next_line(&rest, &line); at = rest) {
        bool is_mbox = span_starts(line, "From ") || span_starts(line, ">From ");
        if (field_name(line).length || (span_trim(line).length && !is_mbox))
            return at;
    }
    return text;
}

struct header_layout header_layout(struct span text, bool is_message)
{
    struct span start = is_message ? skip_to_headers(text) : text;
    struct span rest = start;
    struct span line;
    struct span previous = {0};
    struct header_layout layout = {.block = start, .body = text.length};
    bool is_real = false;
    for (struct span at = rest; !layout.closed && span_next_line(&rest, &line); at = rest) {
        if (!is_message && line.length == at.length && is_cut_header(line)) {
            is_real = true;
        } else if (field_name(line).length) {
            is_real = is_real || header_is_likely(line);
        } else if (!line.length || !(is_folded(line) || continues_header(line, previous, rest))) {
            layout.block = span_between(start.data, at.data);
            layout.body = text.length - (line.length ? at : rest).length;
            layout.closed = true;
        }
        previous = line;
    }
    if (is_real)
        return layout;
    rest = text;
    bool starts_empty = span_next_line(&rest, &line) && !span_trim(line).length;
    return (struct header_layout){span_head(text, 0), starts_empty ? text.length - rest.length : 0,
                                  true};
}

bool header_next(struct span *block, struct header *header)
{
    struct span line;
    do {
        if (!span_next_line(block, &line))
            return false;
        header->name = field_name(line);
    } while (!header->name.length);

    const char *value = line.data + span_find(line, ':') + 1;
    const char *end = line.data + line.length;
    while (block->length && !field_name(*block).length && span_next_line(block, &line))
        end = line.data + line.length;
    header->value = span_trim(span_between(value, end));
    return true;
}

struct span header_find(struct span block, const char *name)
{
    struct header header;
    while (header_next(&block, &header))
        if (span_is(header.name, name))
            return header.value;
    return (struct span){0};
}

static bool is_printable_word(struct span word)
{
    for (size_t i = 0; i < word.length; i++)
        if (!g_ascii_isgraph(word.data[i]) || word.data[i] == '<' || word.data[i] == '>')
            return false;
    return word.length > 0;
}

bool header_next_id(struct span *value, struct span *id)
{
    *id = span_trim(*value);
    if (is_printable_word(*id) && span_find(*id, '@') < id->length) {
        *value = span_from(*value, value->length);
        return true;
    }
    while (value->length) {
        *value = span_from(*value, span_find(*value, '<') + 1);
        size_t length = 0;
        while (length < value->length && value->data[length] != '>' && value->data[length] != '<')
            length++;
        *id = span_trim(span_head(*value, length));
        *value = span_from(*value, length);
        if (is_printable_word(*id))
            return true;
    }
    return false;
}
