#include "text/document.h"

#include <string.h>

#include "text/links.h"
#include "text/safe.h"
#include "text/width.h"

enum {
    TAB_STOP = 8,
    LONGEST_HANG = 16
};

struct line {
    uint32_t offset;
    uint32_t first_span;
    struct document_format format;
};

struct document {
    GString *text;
    GArray *lines;
    GArray *spans;
    GPtrArray *links;
    GHashTable *link_numbers; /* from "target\ntext" */
    size_t tab_offset;        /* in text: the last place known to be at a tab stop */
};

static void link_free(void *data)
{
    struct document_link *link = data;
    g_free(link->target);
    g_free(link->text);
    g_free(link);
}

struct document *document_new(void)
{
    struct document *document = g_new0(struct document, 1);
    document->text = g_string_new(NULL);
    document->lines = g_array_new(false, false, sizeof(struct line));
    document->spans = g_array_sized_new(false, false, sizeof(struct document_span), 1);
    document->links = g_ptr_array_new_with_free_func(link_free);
    document->link_numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return document;
}

struct document *document_new_scratch(struct document *owner)
{
    struct document *document = document_new();
    g_ptr_array_unref(document->links);
    g_hash_table_unref(document->link_numbers);
    document->links = g_ptr_array_ref(owner->links);
    document->link_numbers = g_hash_table_ref(owner->link_numbers);
    return document;
}

void document_free(struct document *document)
{
    if (!document)
        return;
    g_string_free(document->text, true);
    g_array_unref(document->lines);
    g_array_unref(document->spans);
    g_ptr_array_unref(document->links);
    g_hash_table_unref(document->link_numbers);
    g_free(document);
}

static const struct line *line_at(const struct document *document, size_t index)
{
    return &g_array_index(document->lines, struct line, index);
}

void document_begin_line(struct document *document, struct document_format format)
{
    struct line line = {(uint32_t)document->text->len, document->spans->len, format};
    g_array_append_val(document->lines, line);
    document->tab_offset = document->text->len;
}

static void append_tab(struct document *document)
{
    GString *text = document->text;
    size_t column = text_width(text->str + document->tab_offset, text->len - document->tab_offset);
    g_string_append_len(text, "        ", (gssize)(TAB_STOP - column % TAB_STOP));
    document->tab_offset = text->len;
}

static void style_from(struct document *document, size_t start, unsigned style)
{
    const struct line *line = line_at(document, document->lines->len - 1);
    GArray *spans = document->spans;
    struct document_span span = {(uint32_t)start - line->offset,
                                 (uint32_t)(document->text->len - start), style};
    struct document_span *last = spans->len > line->first_span
                                     ? &g_array_index(spans, struct document_span, spans->len - 1)
                                     : NULL;
    if (last && last->style == style && last->offset + last->length == span.offset)
        last->length += span.length;
    else
        g_array_append_val(spans, span);
}

void document_append(struct document *document, const char *text, size_t length, unsigned style)
{
    if (document->lines->len == 0)
        document_begin_line(document, (struct document_format){0});
    size_t start = document->text->len;
    for (const char *tab; length > 0 && (tab = memchr(text, '\t', length)); text = tab + 1) {
        text_append_safe(document->text, text, (size_t)(tab - text), TEXT_ONE_LINE);
        append_tab(document);
        length -= (size_t)(tab - text) + 1;
    }
    text_append_safe(document->text, text, length, TEXT_ONE_LINE);
    if (style != DOCUMENT_PLAIN && document->text->len > start)
        style_from(document, start, style);
}

void document_append_linked(struct document *document, const char *text, size_t length,
                            unsigned style)
{
    for (struct text_match url; link_find(text, length, &url);) {
        g_autofree char *shown = text_safe_line(text + url.offset, url.length);
        g_autofree char *target =
            g_strconcat(g_ascii_strncasecmp(shown, "www.", 4) == 0 ? "http://" : "", shown, NULL);
        document_add_link(document, target, shown);
        document_append(document, text, url.offset, style);
        document_append(document, text + url.offset, url.length, style | DOCUMENT_LINK);
        text += url.offset + url.length;
        length -= url.offset + url.length;
    }
    document_append(document, text, length, style);
}

void document_add_line(struct document *document, enum document_kind kind, const char *text)
{
    document_begin_line(document, (struct document_format){.kind = (uint8_t)kind});
    document_append(document, text, strlen(text), DOCUMENT_PLAIN);
}

void document_add_header(struct document *document, const char *name, const char *value)
{
    size_t hang = text_width(name, strlen(name)) + 2;
    document_begin_line(
        document,
        (struct document_format){DOCUMENT_HEADER, .hang = hang > LONGEST_HANG ? 4 : (uint8_t)hang});
    document_append(document, name, strlen(name), DOCUMENT_HEADER_NAME);
    document_append(document, ":", 1, DOCUMENT_HEADER_NAME);
    document_append(document, " ", 1, DOCUMENT_PLAIN);
    document_append(document, value, strlen(value),
                    g_ascii_strcasecmp(name, "Subject") == 0 ? DOCUMENT_BOLD : DOCUMENT_PLAIN);
}

static bool is_blank(struct document_line line)
{
    for (size_t i = 0; i < line.length; i++)
        if (line.text[i] != ' ')
            return false;
    return line.format.kind != DOCUMENT_RULE;
}

void document_trim(struct document *document)
{
    for (guint count = document->lines->len;
         count > 0 && is_blank(document_line_at(document, count - 1)); count--) {
        g_string_truncate(document->text, line_at(document, count - 1)->offset);
        g_array_set_size(document->spans, line_at(document, count - 1)->first_span);
        g_array_set_size(document->lines, count - 1);
    }
    document->tab_offset = MIN(document->tab_offset, document->text->len);
}

void document_add_gap(struct document *document)
{
    document_trim(document);
    if (document->lines->len > 0)
        document_begin_line(document, (struct document_format){0});
}

size_t document_add_link(struct document *document, const char *target, const char *text)
{
    struct document_link link = {text_safe_line(target, strlen(target)),
                                 text_safe_line(text, strlen(text))};
    char *key = g_strconcat(link.target, "\n", link.text, NULL);
    const size_t *known = g_hash_table_lookup(document->link_numbers, key);
    if (known) {
        g_free(key);
        g_free(link.target);
        g_free(link.text);
        return *known;
    }
    g_ptr_array_add(document->links, g_memdup2(&link, sizeof link));
    size_t number = document->links->len;
    g_hash_table_insert(document->link_numbers, key, g_memdup2(&number, sizeof number));
    return number;
}

size_t document_size(const struct document *document)
{
    return document->text->len;
}

size_t document_line_count(const struct document *document)
{
    return document->lines->len;
}

struct document_line document_line_at(const struct document *document, size_t index)
{
    const struct line *line = line_at(document, index);
    bool last = index + 1 == document->lines->len;
    return (struct document_line){
        .format = line->format,
        .text = document->text->str + line->offset,
        .length = (last ? document->text->len : line[1].offset) - line->offset,
        .spans = &g_array_index(document->spans, struct document_span, line->first_span),
        .span_count = (last ? document->spans->len : line[1].first_span) - line->first_span,
    };
}

struct document_span document_run_at(const struct document_line *line, size_t offset, size_t end)
{
    size_t low = 0, high = line->span_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if ((size_t)line->spans[middle].offset + line->spans[middle].length <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    uint32_t style = DOCUMENT_PLAIN;
    if (low < line->span_count) {
        struct document_span next = line->spans[low];
        bool inside = next.offset <= offset;
        style = inside ? next.style : DOCUMENT_PLAIN;
        end = MIN(end, (size_t)next.offset + (inside ? next.length : 0));
    }
    return (struct document_span){(uint32_t)offset, (uint32_t)(end - offset), style};
}

size_t document_link_count(const struct document *document)
{
    return document->links->len;
}

const struct document_link *document_link_at(const struct document *document, size_t index)
{
    return document->links->pdata[index];
}
