#include "mail/body.h"

#include "mail/calendar.h"
#include "mail/enriched.h"
#include "mail/flowed.h"

enum {
    SAMPLE_SIZE = 4096,
    BINARY_ONE_IN = 16
};

/* The label in <meta charset>, <meta content="...; charset=..."> or an XML declaration. */
static struct charset declared_charset(struct span html)
{
    struct span rest = span_head(html, SAMPLE_SIZE);
    while (rest.length) {
        rest = span_from(rest, span_find(rest, '<') + 1);
        struct span tag = span_head(rest, span_find(rest, '>'));
        const char *key = span_starts(tag, "meta")   ? "charset"
                          : span_starts(tag, "?xml") ? "encoding"
                                                     : NULL;
        if (key && span_contains(tag, key)) {
            struct charset charset =
                charset_from_label(span_from(tag, span_find_text(tag, key) + strlen(key)));
            /* It was just read as ASCII. */
            return g_str_has_prefix(charset.name, "UTF-16") ? (struct charset){""} : charset;
        }
    }
    return (struct charset){""};
}

/* Drops NULs, and turns CRLF and a bare CR into LF. */
static void normalize(GString *text)
{
    size_t length = 0;
    for (size_t i = 0; i < text->len; i++) {
        char byte = text->str[i];
        if (byte == '\r') {
            size_t run = strspn(text->str + i, "\r");
            bool ends_line = text->str[i + run] == '\n';
            memset(text->str + length, '\n', ends_line ? 0 : run);
            length += ends_line ? 0 : run;
            i += run - 1;
        } else if (byte) {
            text->str[length++] = byte;
        }
    }
    g_string_truncate(text, length);
}

static bool is_binary(struct span text)
{
    struct span sample = span_head(text, SAMPLE_SIZE);
    size_t controls = 0;
    for (size_t i = 0; i < sample.length; i++) {
        unsigned char byte = span_at(sample, i);
        controls += byte && byte < ' ' && byte != '\033' && !g_ascii_isspace(byte);
    }
    return controls > BINARY_ONE_IN * 2 && controls * BINARY_ONE_IN > sample.length;
}

static struct body decode(const struct part *part, struct charset_hints hints, size_t limit)
{
    struct body body = {.is_html = part->kind == PART_HTML};
    g_autoptr(GString) bytes = transfer_read(&part->content, limit, &body.cut);
    hints.cut = hints.cut || body.cut;
    if (body.is_html)
        hints.context = declared_charset(span_of_string(bytes));
    struct charset label = part->charset.name[0] ? part->charset : hints.context;
    body.text = g_string_sized_new(bytes->len);
    body.charset = charset_decode(body.text, span_of_string(bytes), label, &hints);
    body.is_binary = is_binary(span_of_string(body.text));
    normalize(body.text);
    return body;
}

static void replace_text(struct body *body, GString *text)
{
    g_string_free(body->text, TRUE);
    body->text = text;
}

bool body_is_html_document(struct span text)
{
    text = span_trim(text);
    return span_starts(text, "<!doctype html") || span_starts(text, "<html");
}

struct body body_of_part(const struct part *part, const struct charset_hints *hints, size_t limit)
{
    struct body body = decode(part, *hints, limit);
    struct span text = span_of_string(body.text);
    if ((part->is_untyped || part->is_unparsed) && body_is_html_document(text))
        body.is_html = true;
    else if (part->flowed)
        replace_text(&body, flowed_join(text, part->delsp));
    else if (part->kind == PART_ENRICHED)
        replace_text(&body, enriched_to_plain(text));
    else if (part->kind == PART_CALENDAR)
        replace_text(&body, calendar_to_plain(text));
    return body;
}

void body_clear(struct body *body)
{
    g_string_free(g_steal_pointer(&body->text), TRUE);
}
