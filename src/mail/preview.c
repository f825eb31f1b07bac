/* A message's own first words. */
#include "base/i18n.h"
#include "html/html.h"
#include "mail/armor.h"
#include "mail/body.h"
#include "mail/digits.h"
#include "mail/header.h"
#include "mail/plan.h"
#include "mail/summary.h"
#include "text/safe.h"

enum {
    PARTS_MAX = 32,
    CODE_LINE_MIN = 48,
    STYLE_LOOKAHEAD = 80
};

struct gatherer {
    GString *out;
    bool keep_quotes;
    bool gap;           /* a paragraph has ended */
    size_t style_depth; /* of braces, inside a style sheet */
    bool ended;         /* at a signature, or a uuencoded file */
};

static bool is_base64(struct span line)
{
    size_t capitals = 0;
    for (size_t i = 0; i < line.length; i++) {
        if (base64_digit(span_at(line, i)) < 0 && line.data[i] != '=')
            return false;
        capitals += g_ascii_isupper(line.data[i]);
    }
    return line.length >= CODE_LINE_MIN && capitals > 0;
}

/* Rules and delimiters, and what is left of MIME in mail that could not be parsed. */
static bool is_noise(struct span line)
{
    bool has_word = false;
    for (size_t i = 0; i < line.length && !has_word; i++)
        has_word = !strchr("-_=*~#+} ", line.data[i]);
    bool is_one_word = span_find(line, ' ') == line.length;
    return !has_word || is_base64(line) ||
           (span_starts(line, "--") && is_one_word && line.length > 8) ||
           (span_starts(line, "Content-") && header_is_likely(line));
}

/* Programs that derive plain text from HTML leave its style sheet in: "selector { name: ". */
static bool starts_style(struct span line, struct span rest)
{
    size_t brace = span_find(line, '{');
    if (brace == line.length)
        return false;
    struct span after = span_trim(span_from(line, brace + 1));
    after = after.length ? after : span_trim(span_head(rest, STYLE_LOOKAHEAD));
    size_t name = 0;
    while (g_ascii_islower(span_at(after, name)) || span_at(after, name) == '-')
        name++;
    return span_starts(line, "@media") || (name > 2 && span_at(after, name) == ':');
}

static bool is_style(struct gatherer *gatherer, struct span line, struct span rest)
{
    if (!gatherer->style_depth && !starts_style(line, rest))
        return false;
    for (size_t i = 0; i < line.length; i++) {
        gatherer->style_depth += line.data[i] == '{';
        gatherer->style_depth -= line.data[i] == '}' && gatherer->style_depth;
    }
    return true;
}

/* A quoted line, or the "... wrote:" above one. */
static bool is_quotation(struct span line, struct span rest)
{
    if (span_at(line, 0) == '>')
        return !span_starts(line, ">From ");
    return span_at(line, line.length - 1) == ':' &&
           span_at(span_trim(span_head(rest, STYLE_LOOKAHEAD)), 0) == '>';
}

static void gather_lines(struct gatherer *gatherer, struct span rest, bool is_signed)
{
    GString *out = gatherer->out;
    for (struct span line; out->len < MAIL_PREVIEW_MAX && span_next_line(&rest, &line);) {
        line = span_trim(is_signed ? armor_unescape(line) : line);
        gatherer->ended |= transfer_uuencode_name(line).length || (out->len && span_is(line, "--"));
        if (!line.length)
            gatherer->style_depth = 0;
        if (!line.length || gatherer->ended || is_style(gatherer, line, rest) || is_noise(line) ||
            (!gatherer->keep_quotes && is_quotation(line, rest))) {
            gatherer->gap = true;
            continue;
        }
        if (out->len)
            g_string_append(out, gatherer->gap ? "\n\n" : "\n");
        gatherer->gap = false;
        /* Four bytes more, so that the character which this may split is cut off again. */
        text_append_safe(out, line.data, MIN(line.length, MAIL_PREVIEW_MAX + 4), TEXT_ONE_LINE);
    }
}

static void add_encrypted(GString *out)
{
    if (!out->len)
        g_string_append(out, _("[This message is encrypted.]"));
}

static void gather(GString *out, struct span text, bool keep_quotes)
{
    struct gatherer gatherer = {.out = out, .keep_quotes = keep_quotes, .gap = true};
    for (struct armor_section section; armor_next(&text, &section);) {
        if (section.kind == ARMOR_ENCRYPTED)
            add_encrypted(out);
        else
            gather_lines(&gatherer, section.text, section.kind == ARMOR_SIGNED);
    }
}

static void add_part(GString *out, const struct mail_message *message, struct step step)
{
    struct part part = plan_text_part(message, step);
    struct charset_hints hints = {.fallback = message->hints.fallback, .cut = true};
    struct body body = body_of_part(&part, &hints, MAIL_PREVIEW_SOURCE_MAX);
    g_autofree char *words =
        body.is_html ? html_strip(body.text->str, body.text->len, 2 * (size_t)MAIL_PREVIEW_MAX)
                     : NULL;
    struct span text = words ? span_of(words) : span_of_string(body.text);
    if (!body.is_binary)
        gather(out, text, false);
    if (!body.is_binary && !out->len)
        gather(out, text, true);
    body_clear(&body);
}

char *mail_preview(const char *top, size_t length, const char *fallback_charset)
{
    GString *bytes = g_string_new_len(top, (gssize)MIN(length, MAIL_PREVIEW_SOURCE_MAX));
    struct mail_message *message = tree_new(source_from_string(bytes), fallback_charset, PARTS_MAX);
    struct plan plan = plan_new(message, 0, false, true);
    GString *out = g_string_new(NULL);
    for (size_t i = 0; i < plan.steps->len && !out->len; i++) {
        struct step step = plan_step(&plan, i);
        if (step.kind == STEP_TEXT || step.kind == STEP_PREAMBLE)
            add_part(out, message, step);
        else if (step.kind == STEP_ENCRYPTED && !tree_part(message, step.index)->claims_signed)
            add_encrypted(out);
    }
    plan_clear(&plan);
    mail_message_free(message);
    if (out->len > MAIL_PREVIEW_MAX)
        *g_utf8_find_prev_char(out->str, out->str + MAIL_PREVIEW_MAX + 1) = '\0';
    return g_strstrip(g_string_free(out, FALSE));
}
