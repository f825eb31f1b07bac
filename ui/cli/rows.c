#include "cli/rows.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "base/i18n.h"
#include "cli/output.h"
#include "cli/selection.h"
#include "support/format.h"
#include "text/width.h"

/* ---- The table ---- */

enum column {
    COLUMN_NUMBER,
    COLUMN_FLAGS,
    COLUMN_DATE,
    COLUMN_SIZE,
    COLUMN_FROM,
    COLUMN_SUBJECT,
    COLUMNS
};

enum {
    DATE_COLUMNS = 10,
    SIZE_COLUMNS = 6,
    FROM_COLUMNS = 24,
    NARROWEST_COLUMN = 6,
    GAP_COLUMNS = 2
};

struct table {
    size_t widths[COLUMNS];
    bool cuts;
};

static size_t width_of(const char *text)
{
    return text_width(text, strlen(text));
}

static void print_cells(const struct table *table, const char *const cells[COLUMNS])
{
    g_autoptr(GString) line = g_string_new("");
    for (enum column column = 0; column < COLUMNS; column++) {
        size_t width = table->widths[column], needed = width_of(cells[column]);
        if ((column == COLUMN_NUMBER || column == COLUMN_SIZE) && needed < width)
            g_string_append_printf(line, "%*s%s", (int)(width - needed), "", cells[column]);
        else
            text_append_field(line, cells[column], table->cuts ? width : MAX(width, needed));
        g_string_append_printf(line, "%*s", column < COLUMN_DATE ? 1 : GAP_COLUMNS, "");
    }
    output_line("%s", g_strchomp(line->str));
}

static void print_row(const struct table *table, const struct inbox_row *row)
{
    g_autofree char *number = g_strdup_printf("%" PRIu32, row->number);
    const char flags[] = {row->marked ? 'D' : ' ', row->seen ? ' ' : 'N', '\0'};
    struct formatted date = {""}, size = {""};
    if (row->has_date)
        date = format_local_time(row->date, "%F");
    if (row->size != POPVIEW_SIZE_UNKNOWN)
        size = format_size(row->size);
    const char *subject = row->refused ? _("(the server refuses this message)") : row->subject;
    const char *from = *row->from_name ? row->from_name : row->from_addr;
    print_cells(table, (const char *const[]){number, flags, date.text, size.text, from, subject});
}

static void fit_to_terminal(struct table *table, const char *const heading[COLUMNS], size_t columns)
{
    size_t used = 0;
    for (enum column column = 0; column < COLUMN_FROM; column++) {
        table->widths[column] = MAX(table->widths[column], width_of(heading[column]));
        used += table->widths[column] + (column < COLUMN_DATE ? 1 : GAP_COLUMNS);
    }
    used += GAP_COLUMNS + 1;
    size_t left = columns > used ? columns - used : 0;
    table->widths[COLUMN_FROM] = CLAMP(left / 3, NARROWEST_COLUMN, FROM_COLUMNS);
    table->widths[COLUMN_SUBJECT] = MAX(left, 2 * NARROWEST_COLUMN) - table->widths[COLUMN_FROM];
}

void rows_print_table(const struct inbox *inbox, const GArray *ids)
{
    if (ids->len == 0)
        return;
    uint32_t highest = inbox_row(inbox, g_array_index(ids, popview_id, ids->len - 1)).number;
    size_t digits = (size_t)g_snprintf(NULL, 0, "%" PRIu32, highest);
    size_t columns = output_columns(STDOUT_FILENO);
    struct table table = {{digits, 2, DATE_COLUMNS, SIZE_COLUMNS, FROM_COLUMNS, 0}, columns > 0};
    if (table.cuts) {
        /* TRANSLATORS: headings of a table; Size should fit in 6 columns. */
        const char *const heading[] = {"#", "", _("Date"), _("Size"), _("From"), _("Subject")};
        fit_to_terminal(&table, heading, columns);
        print_cells(&table, heading);
    }
    for (guint i = 0; i < ids->len; i++) {
        struct inbox_row row = inbox_row(inbox, g_array_index(ids, popview_id, i));
        print_row(&table, &row);
    }
}

/* ---- JSON ---- */

/* Besides what JSON demands, all that could act on a terminal is escaped. */
static bool needs_escape(gunichar character)
{
    GUnicodeType type = g_unichar_type(character);
    return character <= UINT16_MAX &&
           (type == G_UNICODE_CONTROL || type == G_UNICODE_FORMAT ||
            type == G_UNICODE_LINE_SEPARATOR || type == G_UNICODE_PARAGRAPH_SEPARATOR);
}

static void append_string(GString *json, const char *text, size_t length)
{
    g_string_append_c(json, '"');
    for (const char *next = text; next < text + length; next = g_utf8_next_char(next)) {
        gunichar character = g_utf8_get_char(next);
        if (character == '"' || character == '\\')
            g_string_append_c(json, '\\');
        if (needs_escape(character))
            g_string_append_printf(json, "\\u%04x", character);
        else
            g_string_append_unichar(json, character);
    }
    g_string_append_c(json, '"');
}

/* A NULL text is null. */
static void append_member(GString *json, const char *name, const char *text, size_t length)
{
    g_string_append_printf(json, ",\"%s\":", name);
    if (text)
        append_string(json, text, length);
    else
        g_string_append(json, "null");
}

static void append_object(GString *json, const struct inbox_row *row)
{
    g_string_append_printf(json, "{\"number\":%" PRIu32, row->number);
    g_autoptr(GString) uid = selection_uid_text(row);
    append_member(json, "uid", uid->len ? uid->str : NULL, uid->len);
    if (row->size == POPVIEW_SIZE_UNKNOWN)
        append_member(json, "size", NULL, 0);
    else
        g_string_append_printf(json, ",\"size\":%" PRIu64, row->size);
    struct formatted date = row->has_date ? format_rfc3339(row->date) : (struct formatted){""};
    append_member(json, "date", date.text[0] ? date.text : NULL, strlen(date.text));
    append_member(json, "from_name", row->from_name, strlen(row->from_name));
    append_member(json, "from_addr", row->from_addr, strlen(row->from_addr));
    append_member(json, "subject", row->subject, strlen(row->subject));
    g_string_append_printf(json, ",\"seen\":%s,\"marked\":%s}\n", row->seen ? "true" : "false",
                           row->marked ? "true" : "false");
}

void rows_print_json(const struct inbox *inbox, const GArray *ids)
{
    g_autoptr(GString) json = g_string_new("");
    for (guint i = 0; i < ids->len; i++) {
        struct inbox_row row = inbox_row(inbox, g_array_index(ids, popview_id, i));
        append_object(g_string_truncate(json, 0), &row);
        output_bytes(json->str, json->len);
    }
}
