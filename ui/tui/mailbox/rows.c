#include "tui/mailbox/rows.h"

#include <string.h>

#include "base/i18n.h"
#include "support/format.h"

enum {
    MARGINS = 2, /* the pointer on the left, a space on the right */
    GAP = 2,
    BYTES_WIDTH = 6,
    MIN_PERSON_WIDTH = 10,
    MAX_PERSON_WIDTH = 28,
    MIN_SUBJECT_WIDTH = 16,
    MAX_TREE_DEPTH = 6,
    DAY_SECONDS = 24 * 60 * 60,
    /* Past this, a cursor bar from edge to edge costs more bytes than a slow link can spare. */
    FULL_BAR_WIDTH = 128
};

static const char *date_pattern(const struct row_layout *layout, time_t date)
{
    struct tm day;
    if (layout->date_format)
        return layout->date_format;
    if (!localtime_r(&date, &day) || day.tm_year != layout->today.tm_year)
        return "%Y-%m-%d";
    /* TRANSLATORS: A strftime pattern for a day of this year. */
    /* xgettext:no-c-format */
    return day.tm_yday == layout->today.tm_yday ? "%H:%M" : _("%b %_d");
}

/* Names of months and days differ in length, so a year and more of dates is tried. */
static unsigned date_width(const struct row_layout *layout, time_t now)
{
    int width = 1;
    for (time_t step = 0; step < 14; step++) {
        time_t date = now - step * 29 * DAY_SECONDS;
        width = MAX(width, columns_of(format_local_time(date, date_pattern(layout, date)).text));
    }
    return (unsigned)width;
}

static unsigned natural_width(const struct row_layout *layout, enum reader_column_kind kind,
                              int width, size_t count, time_t now)
{
    switch (kind) {
    case READER_COLUMN_MARK:
        return 1;
    case READER_COLUMN_NUMBER:
        return (unsigned)g_snprintf(NULL, 0, "%zu", count);
    case READER_COLUMN_DATE:
        return date_width(layout, now);
    case READER_COLUMN_SIZE:
        return BYTES_WIDTH;
    case READER_COLUMN_SUBJECT:
        return MIN_SUBJECT_WIDTH;
    default:
        return (unsigned)CLAMP(width * 22 / 100, MIN_PERSON_WIDTH, MAX_PERSON_WIDTH);
    }
}

static int gap_after(enum reader_column_kind kind)
{
    return kind == READER_COLUMN_MARK ? 1 : GAP;
}

static int spare_width(const struct reader_columns *columns, int width)
{
    int used = MARGINS;
    for (size_t i = 0; i < columns->count; i++)
        used += (int)columns->items[i].width +
                (i + 1 < columns->count ? gap_after(columns->items[i].kind) : 0);
    return width - used;
}

static struct reader_column *find_column(struct reader_columns *columns,
                                         enum reader_column_kind kind)
{
    for (size_t i = 0; i < columns->count; i++)
        if (columns->items[i].kind == kind)
            return &columns->items[i];
    return NULL;
}

static void drop_columns_to_fit(struct reader_columns *columns, int width)
{
    static const enum reader_column_kind least_needed[] = {READER_COLUMN_NUMBER, READER_COLUMN_TO,
                                                           READER_COLUMN_SIZE, READER_COLUMN_DATE,
                                                           READER_COLUMN_FROM};
    for (size_t i = 0; i < G_N_ELEMENTS(least_needed); i++) {
        struct reader_column *column = find_column(columns, least_needed[i]);
        if (!column || columns->count == 1 || spare_width(columns, width) >= 0)
            continue;
        columns->count--;
        memmove(column, column + 1,
                (size_t)(columns->items + columns->count - column) * sizeof *column);
    }
}

struct row_layout rows_lay_out(const struct reader_settings *settings, int width, size_t count,
                               time_t now)
{
    struct row_layout layout = {settings->columns, settings->date_format, {0}};
    struct reader_columns *columns = &layout.columns;
    localtime_r(&now, &layout.today);
    struct reader_column *subject = find_column(columns, READER_COLUMN_SUBJECT);
    bool subject_grows = subject && subject->width == 0;
    for (size_t i = 0; i < columns->count; i++)
        if (columns->items[i].width == 0)
            columns->items[i].width =
                natural_width(&layout, columns->items[i].kind, width, count, now);
    drop_columns_to_fit(columns, width);

    subject = find_column(columns, READER_COLUMN_SUBJECT);
    int spare = spare_width(columns, width);
    if (subject && (subject_grows || spare < 0))
        subject->width = (unsigned)MAX(1, (int)subject->width + spare);
    return layout;
}

const char *rows_sender(const struct inbox_row *row)
{
    return *row->from_name ? row->from_name : *row->from_addr ? row->from_addr : _("(no sender)");
}

const char *rows_subject(const struct inbox_row *row)
{
    if (row->listed)
        return *row->subject ? row->subject : _("(no subject)");
    return row->refused ? _("(the server refuses this message)") : glyph(GLYPH_ELLIPSIS);
}

static void draw_mark(struct pen *pen, const struct inbox_row *row)
{
    if (row->marked)
        pen_text(pen, STYLE_BOLD, "D");
    else if (row->refused)
        pen_text(pen, STYLE_WARNING, "!");
    else if (row->listed && !row->seen)
        pen_text(pen, STYLE_SENDER, glyph(GLYPH_UNREAD));
}

static void draw_thread(struct pen *pen, struct list_thread thread)
{
    if (thread.folded && thread.replies > 0)
        pen_printf(pen, STYLE_NOTICE, "(+%zu) ", thread.replies);
    if (thread.depth == 0)
        return;
    pen_skip(pen, 2 * ((int)MIN(thread.depth, MAX_TREE_DEPTH) - 1));
    pen_printf(pen, STYLE_RULE, "%s%s ", glyph(thread.last ? GLYPH_LAST_BRANCH : GLYPH_BRANCH),
               glyph(GLYPH_HORIZONTAL));
}

static void draw_subject(struct pen *pen, const struct inbox_row *row, struct list_thread thread)
{
    struct pen text = *pen;
    text.end -= row->has_attachment ? 2 : 0;
    draw_thread(&text, thread);
    unsigned style = row->seen ? STYLE_PLAIN : STYLE_UNREAD;
    pen_text(&text, row->listed ? style : STYLE_FAINT, rows_subject(row));
    pen->x = text.x;
    if (row->has_attachment)
        pen_printf(pen, STYLE_FAINT, " %s", glyph(GLYPH_ATTACHMENT));
}

static void draw_cell(const struct row_layout *layout, enum reader_column_kind kind,
                      struct pen *pen, const struct inbox_row *row, struct list_thread thread)
{
    char number[16];
    if (kind == READER_COLUMN_MARK) {
        draw_mark(pen, row);
    } else if (kind == READER_COLUMN_SUBJECT) {
        draw_subject(pen, row, thread);
    } else if (kind == READER_COLUMN_FROM && row->listed) {
        pen_text(pen, STYLE_SENDER, rows_sender(row));
    } else if (kind == READER_COLUMN_TO) {
        pen_text(pen, STYLE_SENDER, row->to);
    } else if (kind == READER_COLUMN_DATE && row->has_date) {
        pen_text_right(pen, STYLE_DATE,
                       format_local_time(row->date, date_pattern(layout, row->date)).text);
    } else if (kind == READER_COLUMN_SIZE && row->size != POPVIEW_SIZE_UNKNOWN) {
        pen_text_right(pen, STYLE_SIZE, format_size(row->size).text);
    } else if (kind == READER_COLUMN_NUMBER && row->number > 0) {
        g_snprintf(number, sizeof number, "%u", (unsigned)row->number);
        pen_text_right(pen, STYLE_FAINT, number);
    }
}

void rows_draw(const struct row_layout *layout, struct area area, int index,
               const struct inbox_row *row, struct list_thread thread, bool selected)
{
    struct pen pen = draw_item(area, index, selected);
    pen.style |= row->marked ? STYLE_MARKED : STYLE_PLAIN;
    for (size_t i = 0; i < layout->columns.count; i++) {
        const struct reader_column *column = &layout->columns.items[i];
        struct pen cell = pen;
        cell.end = MIN(pen.end, pen.x + (int)column->width);
        draw_cell(layout, column->kind, &cell, row, thread);
        if (selected && column->kind == READER_COLUMN_SUBJECT && area.width > FULL_BAR_WIDTH)
            draw_clear((struct area){area.terminal, cell.y, cell.x + 1, 1, cell.end - cell.x});
        pen_skip(&pen, (int)column->width + gap_after(column->kind));
    }
}
