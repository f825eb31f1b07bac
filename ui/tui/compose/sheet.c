#include "tui/compose/sheet.h"

#include <string.h>
#include <sys/stat.h>

#include "base/i18n.h"
#include "outbox/item.h"
#include "support/format.h"
#include "text/layout.h"
#include "text/safe.h"
#include "text/width.h"

enum {
    LABEL_WIDTH_MAX = 16,
    SHOWN_BYTES_MAX = 256 * 1024
};

struct row {
    char *label; /* "" on the later rows of a field; NULL on a row with no column for labels */
    char *text;  /* NULL for a rule */
    unsigned style;
};

struct sheet {
    GArray *rows;
    int width;
    int label_width;
};

static void clear_row(void *data)
{
    struct row *row = data;
    g_free(row->label);
    g_free(row->text);
}

struct sheet *sheet_new(int width)
{
    struct sheet *sheet = g_new0(struct sheet, 1);
    sheet->rows = g_array_new(FALSE, FALSE, sizeof(struct row));
    g_array_set_clear_func(sheet->rows, clear_row);
    sheet->width = width;
    return sheet;
}

void sheet_free(struct sheet *sheet)
{
    if (!sheet)
        return;
    g_array_unref(sheet->rows);
    g_free(sheet);
}

static void add_row(struct sheet *sheet, struct row row)
{
    g_array_append_val(sheet->rows, row);
}

static void add_wrapped(struct sheet *sheet, const char *label, unsigned style, const char *line)
{
    g_autofree char *safe = text_safe_line(line, strlen(line));
    size_t room = (size_t)MAX(1, sheet->width - (label ? sheet->label_width + 1 : 0));
    const char *rest = safe;
    size_t left = strlen(safe);
    do {
        size_t length = text_wrap(rest, left, room);
        const char *own_label = label && rest > safe ? "" : label;
        add_row(sheet, (struct row){g_strdup(own_label), g_strndup(rest, length), style});
        rest += length;
        left -= length;
    } while (left > 0);
}

void sheet_add_notice(struct sheet *sheet, unsigned style, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++)
        add_wrapped(sheet, NULL, style, *line);
    add_row(sheet, (struct row){0});
}

static unsigned style_of(struct document_format format)
{
    static const unsigned quotes[] = {STYLE_QUOTE1, STYLE_QUOTE2, STYLE_QUOTE3};
    if (format.quote > 0)
        return quotes[(format.quote - 1U) % G_N_ELEMENTS(quotes)];
    return format.kind == DOCUMENT_SIGNATURE ? STYLE_SIGNATURE : STYLE_PLAIN;
}

void sheet_add_text(struct sheet *sheet, const char *text)
{
    size_t length = strnlen(text, SHOWN_BYTES_MAX);
    struct document *document = document_new();
    document_add_plain(document, text, length);
    struct layout *layout = layout_new(document, (size_t)MAX(1, sheet->width));
    for (size_t i = 0; i < layout_row_count(layout); i++) {
        GString *row = g_string_new(NULL);
        layout_append_row(layout, i, row);
        add_row(sheet, (struct row){NULL, g_strchomp(g_string_free(row, FALSE)),
                                    style_of(layout_row_at(layout, i).line.format)});
    }
    layout_free(layout);
    document_free(document);
    if (text[length])
        add_wrapped(sheet, NULL, STYLE_NOTICE, _("The text goes on. The editor shows all of it."));
}

static bool is_worth_showing(const struct draft_header *header)
{
    if (g_str_equal(header->name, "References") || g_str_equal(header->name, "In-Reply-To"))
        return false;
    return *header->value || g_str_equal(header->name, "To") ||
           g_str_equal(header->name, "Subject");
}

static void add_field(struct sheet *sheet, const char *name, unsigned style, const char *value)
{
    g_autofree char *label = g_strconcat(name, ":", NULL);
    add_wrapped(sheet, label, style, value);
}

static void add_attachment(struct sheet *sheet, unsigned number, const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *all = outbox_folder();
    g_autofree char *folder = g_path_get_dirname(path);
    struct stat status;
    bool found = stat(path, &status) == 0;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "[%u] %s", number, name);
    if (found)
        g_string_append_printf(text, "  %s", format_size((uint64_t)status.st_size).text);
    if (!g_str_has_prefix(folder, all))
        g_string_append_printf(text, "  (%s)", folder);
    add_field(sheet, DRAFT_ATTACH_HEADER, found ? STYLE_PLAIN : STYLE_ERROR, text->str);
}

void sheet_add_draft(struct sheet *sheet, const struct draft *draft)
{
    const struct draft_header *headers = (const void *)draft->headers->data;
    size_t longest = strlen("Subject");
    for (unsigned i = 0; i < draft->headers->len; i++)
        if (is_worth_showing(&headers[i]))
            longest = MAX(longest, strlen(headers[i].name));
    sheet->label_width = (int)MIN(longest + 1, LABEL_WIDTH_MAX);

    for (unsigned i = 0; i < draft->headers->len; i++) {
        unsigned style = g_str_equal(headers[i].name, "Subject") ? STYLE_BOLD : STYLE_PLAIN;
        if (is_worth_showing(&headers[i]))
            add_field(sheet, headers[i].name, style, headers[i].value);
    }
    for (unsigned i = 0; i < draft->attachments->len; i++)
        add_attachment(sheet, i + 1, draft->attachments->pdata[i]);
    add_row(sheet, (struct row){0});
    sheet_add_text(sheet, draft->body->str);
}

int sheet_width(const struct sheet *sheet)
{
    return sheet->width;
}

size_t sheet_height(const struct sheet *sheet)
{
    return sheet->rows->len;
}

void sheet_draw(const struct sheet *sheet, struct area area, size_t top)
{
    for (int y = 0; y < area.height && top + (size_t)y < sheet->rows->len; y++) {
        const struct row *row = &g_array_index(sheet->rows, struct row, top + (size_t)y);
        struct pen pen = draw_row(area, y, STYLE_PLAIN);
        if (row->label) {
            pen_field(&pen, STYLE_HEADER_NAME, row->label, sheet->label_width, ALIGN_LEFT);
            pen_skip(&pen, 1);
        }
        if (row->text)
            pen_span(&pen, row->style, row->text, strlen(row->text));
        else
            pen_repeat(&pen, STYLE_RULE, GLYPH_HORIZONTAL, pen_room(&pen));
    }
}
