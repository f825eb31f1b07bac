#include "html/flow.h"

#include <string.h>

#include "html/blank.h"
#include "text/width.h"

enum {
    MOST_SPACES = 24,
    LONGEST_BULLET = 24,
    LONGEST_LABEL = 4096
};

void flow_init(struct flow *flow, struct document *document)
{
    *flow = (struct flow){.document = document,
                          .run = g_string_new(NULL),
                          .bullet = g_string_new(NULL),
                          .line_ends = FLOW_LINE};
}

void flow_flush(struct flow *flow)
{
    const GString *run = flow->run;
    if (run->len == 0)
        return;
    if (flow->run_style & DOCUMENT_LINK)
        document_append(flow->document, run->str, run->len, flow->run_style);
    else
        document_append_linked(flow->document, run->str, run->len, flow->run_style);
    g_string_truncate(flow->run, 0);
}

void flow_finish(struct flow *flow)
{
    flow_flush(flow);
    g_string_free(flow->run, true);
    g_string_free(flow->bullet, true);
}

static void put(struct flow *flow, const char *text, size_t length, unsigned style)
{
    if (style != flow->run_style)
        flow_flush(flow);
    flow->run_style = style;
    g_string_append_len(flow->run, text, (gssize)length);
}

static void put_spaces(struct flow *flow, size_t count, unsigned style)
{
    for (size_t i = 0; i < MIN(count, MOST_SPACES); i++)
        put(flow, " ", 1, style);
}

static void leave_space_above(struct flow *flow)
{
    struct document_format between = {.quote = MIN(flow->quote, flow->last_quote)};
    for (size_t i = FLOW_LINE; i < flow->line_ends; i++)
        document_begin_line(flow->document, between);
    between.kind = DOCUMENT_RULE;
    if (flow->rule)
        document_begin_line(flow->document, between);
}

void flow_begin_line(struct flow *flow, uint8_t hang)
{
    flow_flush(flow);
    if (flow->started)
        leave_space_above(flow);
    GString *bullet = flow->bullet;
    struct document_format format = {.quote = flow->quote, .indent = flow->indent, .hang = hang};
    if (bullet->len > 0) {
        format.indent = flow->bullet_indent;
        format.hang = (uint8_t)text_width(bullet->str, bullet->len);
    }
    document_begin_line(flow->document, format);
    document_append(flow->document, bullet->str, bullet->len, DOCUMENT_PLAIN);
    g_string_truncate(bullet, 0);
    flow->line_ends = flow->spaces = flow->hard_spaces = 0;
    flow->rule = false;
    flow->started = true;
    flow->last_quote = flow->quote;
}

static void put_word(struct flow *flow, const char *text, size_t length, unsigned style)
{
    bool apart = flow->line_ends > 0 || flow->spaces > 0;
    if (flow->line_ends > 0) {
        size_t indentation = flow->bullet->len > 0 || flow->hard_spaces < 2 ? 0 : flow->spaces;
        flow_begin_line(flow, (uint8_t)MIN(indentation, MOST_SPACES));
        put_spaces(flow, indentation, DOCUMENT_PLAIN);
    }
    put_spaces(flow, flow->spaces, style & flow->run_style);
    flow->spaces = flow->hard_spaces = 0;
    put(flow, text, length, style);
    if (flow->label && flow->label->len < LONGEST_LABEL) {
        if (apart && flow->label->len > 0)
            g_string_append_c(flow->label, ' ');
        g_string_append_len(flow->label, text, (gssize)length);
    }
}

void flow_text(struct flow *flow, const char *text, size_t length, unsigned style)
{
    bool after_space = flow->spaces > 0;
    for (size_t at = 0, size; at < length; at += size) {
        enum html_character kind = html_classify(text + at, length - at, &size);
        bool in_word = flow->line_ends == 0 && flow->spaces == 0;
        if (kind == HTML_HARD_SPACE) {
            flow->spaces++;
            flow->hard_spaces++;
        } else if (kind == HTML_SPACE) {
            flow->spaces += !after_space && (flow->line_ends == 0 || flow->hard_spaces > 0);
        } else if (kind == HTML_VISIBLE || in_word) {
            while (at + size < length && g_ascii_isgraph(text[at + size]))
                size++;
            put_word(flow, text + at, size, style);
        }
        after_space = kind == HTML_SPACE;
    }
}

void flow_preformatted(struct flow *flow, const char *text, size_t length, unsigned style)
{
    for (const char *end = text + length; text < end;) {
        const char *line_end = memchr(text, '\n', (size_t)(end - text));
        size_t size = (size_t)((line_end ? line_end : end) - text);
        size -= size > 0 && text[size - 1] == '\r';
        if (html_count_visible(text, size) > 0) {
            put_word(flow, text, size, style);
        } else {
            flow->spaces += size;
            flow->hard_spaces += size;
        }
        if (!line_end)
            return;
        flow->spaces = flow->hard_spaces = 0;
        flow_new_line(flow);
        text = line_end + 1;
    }
}

void flow_attach(struct flow *flow, const char *text, unsigned style)
{
    if (flow->started)
        put(flow, text, strlen(text), style);
}

void flow_space(struct flow *flow, size_t count)
{
    if (flow->line_ends == 0)
        flow->spaces = MAX(flow->spaces, count);
}

void flow_break(struct flow *flow, enum flow_break kind)
{
    if (kind == FLOW_NO_BREAK)
        return;
    if (flow->one_line) {
        flow->hard_spaces = 0;
        flow->spaces = flow->line_ends > 0 ? 0 : CLAMP(flow->spaces, 1, 2);
        return;
    }
    /* A line of hard spaces alone is how Outlook and layouts write an empty one. */
    if (flow->line_ends > 0 && flow->hard_spaces > 0)
        kind = FLOW_GAP;
    flow->line_ends = MAX(flow->line_ends, kind);
    flow->spaces = flow->hard_spaces = 0;
}

void flow_rule(struct flow *flow)
{
    flow_break(flow, FLOW_GAP);
    flow->rule = !flow->one_line;
}

void flow_new_line(struct flow *flow)
{
    flow_break(flow, flow->line_ends > 0 ? FLOW_GAP : FLOW_LINE);
}

uint8_t flow_bullet(struct flow *flow, const char *text)
{
    if (!text || flow->bullet->len + strlen(text) > LONGEST_BULLET) {
        g_string_truncate(flow->bullet, 0);
        return 0;
    }
    if (flow->bullet->len == 0)
        flow->bullet_indent = flow->indent;
    g_string_append_printf(flow->bullet, "%s ", text);
    return (uint8_t)(text_width(text, strlen(text)) + 1);
}
