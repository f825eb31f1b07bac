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
    FULL_CURSOR_WIDTH = 96 /* up to this, even a short cursor runs from edge to edge */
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
    struct row_layout layout = {.columns = settings->columns, .date_format = settings->date_format};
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
    if (row->refused)
        return _("(the server refuses this message)");
    return row->oversized ? _("(large: open it to see what it is)") : glyph(GLYPH_ELLIPSIS);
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

struct row_tree rows_tree_at(const struct inbox *inbox, size_t position)
{
    struct row_tree tree = {.thread = list_thread_at(inbox, position)};
    unsigned depth = MIN(tree.thread.depth, MAX_TREE_DEPTH);
    while (depth > 1 && position > 0) {
        struct list_thread above = list_thread_at(inbox, --position);
        if (above.depth >= depth)
            continue;
        depth = above.depth;
        if (depth > 0 && !above.last)
            tree.open_levels |= 1U << (depth - 1);
    }
    return tree;
}

static void draw_thread(struct pen *pen, struct row_tree tree)
{
    struct list_thread thread = tree.thread;
    if (thread.folded && thread.replies > 0)
        pen_printf(pen, STYLE_NOTICE, "(+%zu) ", thread.replies);
    if (thread.depth == 0)
        return;
    for (unsigned level = 0; level + 1 < MIN(thread.depth, MAX_TREE_DEPTH); level++)
        pen_field(pen, STYLE_RULE, tree.open_levels & (1U << level) ? glyph(GLYPH_VERTICAL) : "", 2,
                  ALIGN_LEFT);
    pen_printf(pen, STYLE_RULE, "%s%s ", glyph(thread.last ? GLYPH_LAST_BRANCH : GLYPH_BRANCH),
               glyph(GLYPH_HORIZONTAL));
}

static void draw_subject(struct pen *pen, const struct inbox_row *row, struct row_tree tree)
{
    struct pen text = *pen;
    text.end -= row->has_attachment ? 2 : 0;
    draw_thread(&text, tree);
    unsigned style = row->seen ? STYLE_PLAIN : STYLE_UNREAD;
    pen_text(&text, row->listed ? style : STYLE_FAINT, rows_subject(row));
    pen->x = text.x;
    if (row->has_attachment)
        pen_printf(pen, STYLE_FAINT, " %s", glyph(GLYPH_ATTACHMENT));
}

static void draw_cell(const struct row_layout *layout, enum reader_column_kind kind,
                      struct pen *pen, const struct inbox_row *row, struct row_tree tree)
{
    char number[16];
    if (kind == READER_COLUMN_MARK) {
        draw_mark(pen, row);
    } else if (kind == READER_COLUMN_SUBJECT) {
        draw_subject(pen, row, tree);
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

/* Blanks in the colour of their neighbours save the bytes of two changes of colour. */
static unsigned padding_style(enum reader_column_kind kind, const struct inbox_row *row)
{
    if (kind == READER_COLUMN_MARK)
        return row->listed && !row->seen ? STYLE_SENDER : STYLE_PLAIN;
    if (kind == READER_COLUMN_DATE)
        return STYLE_DATE;
    return kind == READER_COLUMN_SIZE ? STYLE_SIZE : STYLE_PLAIN;
}

/* A short cursor ends just before the subject, if a name or a date stands there. */
static int cursor_width(const struct row_layout *layout, int row_width)
{
    if (!layout->short_cursor || row_width <= FULL_CURSOR_WIDTH)
        return row_width;
    int width = 1;
    for (size_t i = 0; i < layout->columns.count; i++) {
        const struct reader_column *column = &layout->columns.items[i];
        if (column->kind == READER_COLUMN_SUBJECT && width > MIN_PERSON_WIDTH)
            break;
        width += (int)column->width + gap_after(column->kind);
    }
    return MIN(width - 1, row_width);
}

void rows_draw(const struct row_layout *layout, struct area area, int index,
               const struct inbox_row *row, struct row_tree tree, bool selected)
{
    struct pen pen = draw_row(area, index, STYLE_PLAIN);
    unsigned row_style = row->marked ? STYLE_MARKED : STYLE_PLAIN;
    int bar_end = selected ? pen.x + cursor_width(layout, area.width) : pen.x;
    pen.style = row_style;
    if (selected) {
        struct area bar = area;
        bar.width = bar_end - pen.x;
        /* One look for the whole bar: each change within it would repeat its colours. */
        pen.style = draw_row(bar, index, STYLE_CURSOR | (row->seen ? 0 : STYLE_UNREAD)).style;
    }
    pen_field(&pen, STYLE_PLAIN, selected ? glyph(GLYPH_POINTER) : "", 1, ALIGN_LEFT);
    for (size_t i = 0; i < layout->columns.count; i++) {
        const struct reader_column *column = &layout->columns.items[i];
        if (pen.x >= bar_end)
            pen.style = row_style;
        struct pen cell = pen;
        cell.end = MIN(pen.end, pen.x + (int)column->width);
        int gap = i + 1 < layout->columns.count ? gap_after(column->kind) : 0;
        struct pen padding = pen;
        padding.end = pen.x < bar_end ? bar_end : pen.end;
        pen_blanks(&padding, padding_style(column->kind, row), (int)column->width + gap);
        pen_skip(&pen, (int)column->width + gap);
        draw_cell(layout, column->kind, &cell, row, tree);
    }
}
