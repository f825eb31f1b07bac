#include "text/layout.h"

#include <string.h>

#include "text/locale.h"
#include "text/width.h"

enum {
    QUOTE_COLUMNS = 2,
    RULE_COLUMNS = 40,
    PROSE_SAMPLE = 512,
    LONGEST_WORD = 60
};

struct place {
    uint32_t line;
    uint32_t offset;
};

struct layout {
    const struct document *document;
    size_t width;
    GArray *starts; /* of struct place, one for each row */
};

/* Marks and indentation together take half of the width at most. */
static void set_margins(struct layout_row *row, size_t width)
{
    struct document_format format = row->line.format;
    size_t room = width > 0 ? width / 2 : SIZE_MAX;
    row->quote = (unsigned)MIN(format.quote, room / QUOTE_COLUMNS);
    row->indent = (unsigned)MIN((size_t)format.indent + (row->offset > 0 ? format.hang : 0),
                                room - (size_t)row->quote * QUOTE_COLUMNS);
}

/* Columns, code and long URLs are better off with the whole width. */
static bool is_prose(struct document_line line)
{
    for (size_t i = 1, word = 0; i + 1 < MIN(line.length, PROSE_SAMPLE); i++) {
        word = g_ascii_isgraph(line.text[i]) ? word + 1 : 0;
        bool aligned =
            line.text[i] == ' ' && line.text[i + 1] == ' ' && !strchr(".!?", line.text[i - 1]);
        if (aligned || word > LONGEST_WORD)
            return false;
    }
    return true;
}

struct layout *layout_new(const struct document *document, size_t width)
{
    size_t line_count = document_line_count(document);
    struct layout *layout = g_new(struct layout, 1);
    *layout = (struct layout){
        document, width, g_array_sized_new(false, false, sizeof(struct place), (guint)line_count)};
    bool utf8 = text_locale_is_utf8();
    for (uint32_t index = 0; index < line_count; index++) {
        struct layout_row row = {.line = document_line_at(document, index)};
        bool narrowed =
            width > LAYOUT_MEASURE && row.line.length > LAYOUT_MEASURE && is_prose(row.line);
        do {
            struct place start = {index, (uint32_t)row.offset};
            g_array_append_val(layout->starts, start);
            set_margins(&row, width);
            size_t columns = width - (size_t)row.quote * QUOTE_COLUMNS - row.indent;
            if (narrowed)
                columns = MIN(columns, LAYOUT_MEASURE);
            size_t left = row.line.length - row.offset;
            /* No UTF-8 character is wider than its bytes, so most lines need no measuring. */
            bool fits = width == 0 || (utf8 && left <= columns);
            row.offset += fits ? left : text_wrap(row.line.text + row.offset, left, columns);
        } while (row.offset < row.line.length);
    }
    return layout;
}

void layout_free(struct layout *layout)
{
    if (layout)
        g_array_unref(layout->starts);
    g_free(layout);
}

size_t layout_row_count(const struct layout *layout)
{
    return layout->starts->len;
}

struct layout_row layout_row_at(const struct layout *layout, size_t index)
{
    const struct place *start = &g_array_index(layout->starts, struct place, index);
    struct layout_row row = {document_line_at(layout->document, start->line), start->line,
                             .offset = start->offset};
    bool continued = index + 1 < layout->starts->len && start[1].line == start->line;
    row.length = (continued ? start[1].offset : row.line.length) - row.offset;
    set_margins(&row, layout->width);
    return row;
}

size_t layout_find_row(const struct layout *layout, size_t line_index, size_t offset)
{
    size_t low = 0, high = layout->starts->len;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        struct place start = g_array_index(layout->starts, struct place, middle);
        if (start.line < line_index || (start.line == line_index && start.offset <= offset))
            low = middle;
        else
            high = middle;
    }
    return low;
}

void layout_append_row(const struct layout *layout, size_t index, GString *out)
{
    struct layout_row row = layout_row_at(layout, index);
    size_t start = out->len;
    for (unsigned i = 0; i < row.quote; i++)
        g_string_append(out, "> ");
    for (unsigned i = 0; i < row.indent; i++)
        g_string_append_c(out, ' ');
    for (size_t i = 0; row.line.format.kind == DOCUMENT_RULE && i < RULE_COLUMNS; i++)
        g_string_append_c(out, '-');
    g_string_append_len(out, row.line.text + row.offset, (gssize)row.length);
    bool keeps_space = row.line.format.kind == DOCUMENT_SIGNATURE && row.line.length == 3;
    while (!keeps_space && out->len > start && out->str[out->len - 1] == ' ')
        g_string_truncate(out, out->len - 1);
    g_string_append_c(out, '\n');
}
