#include "tui/frame/draw.h"

#include <string.h>

#include "text/locale.h"
#include "text/width.h"
#include "tui/frame/terminal.h"

enum {
    PLACARD_WIDTH = 68,
    EIGHTHS = 8
};

const char *glyph(enum glyph which)
{
    static const char *const glyphs[][2] = {
        [GLYPH_ELLIPSIS] = {"~", "…"},   [GLYPH_DOT] = {"-", "·"},
        [GLYPH_POINTER] = {">", "›"},    [GLYPH_DOWN] = {"v", "▾"},
        [GLYPH_UNREAD] = {"*", "•"},     [GLYPH_ATTACHMENT] = {"@", "@"},
        [GLYPH_HORIZONTAL] = {"-", "─"}, [GLYPH_VERTICAL] = {"|", "│"},
        [GLYPH_BRANCH] = {"|", "├"},     [GLYPH_LAST_BRANCH] = {"`", "└"},
        [GLYPH_GAUGE_FULL] = {"#", "█"}, [GLYPH_GAUGE_EMPTY] = {".", "░"}};
    return glyphs[which][text_locale_is_utf8()];
}

int columns_of(const char *text)
{
    return (int)text_width(text, strlen(text));
}

size_t wrap_row(const char *text, int width, const char **next)
{
    size_t line = strcspn(text, "\n");
    size_t length = text_wrap(text, line, (size_t)MAX(width, 0));
    *next = text + length + (length == line && text[line]);
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return length;
}

struct area area_take_top(struct area *area, int rows)
{
    struct area part = *area;
    part.height = CLAMP(rows, 0, area->height);
    area->y += part.height;
    area->height -= part.height;
    return part;
}

struct area area_take_bottom(struct area *area, int rows)
{
    struct area part = *area;
    part.height = CLAMP(rows, 0, area->height);
    area->height -= part.height;
    part.y += area->height;
    return part;
}

struct area area_take_right(struct area *area, int columns)
{
    struct area part = *area;
    part.width = CLAMP(columns, 0, area->width);
    area->width -= part.width;
    part.x += area->width;
    return part;
}

struct area area_inset(struct area area, int columns)
{
    columns = MIN(columns, area.width / 2);
    area.x += columns;
    area.width -= 2 * columns;
    return area;
}

int pen_room(const struct pen *pen)
{
    return MAX(0, pen->end - pen->x);
}

void pen_span(struct pen *pen, unsigned style, const char *text, size_t length)
{
    size_t fitting = text_fit(text, length, (size_t)pen_room(pen), NULL);
    if (fitting > 0 && pen_room(pen) > 0)
        pen->x = terminal_put(pen->terminal, pen->y, pen->x, pen->end, pen->style | style, text,
                              fitting);
    if (fitting < length) /* nothing narrower may follow in the gap that a wide character leaves */
        pen->x = MAX(pen->x, pen->end);
}

void pen_blanks(struct pen *pen, unsigned style, int columns)
{
    g_autofree char *blanks = g_strnfill((size_t)CLAMP(columns, 0, pen_room(pen)), ' ');
    pen_span(pen, style, blanks, strlen(blanks));
}

void pen_text(struct pen *pen, unsigned style, const char *text)
{
    size_t length = strlen(text), room = (size_t)pen_room(pen);
    if (room < 2 || text_fit(text, length, room, NULL) == length) {
        pen_span(pen, style, text, length);
        return;
    }
    pen_span(pen, style, text, text_fit(text, length, room - 1, NULL));
    pen_repeat(pen, style, GLYPH_ELLIPSIS, 1);
    pen_blanks(pen, style, pen_room(pen));
}

void pen_printf(struct pen *pen, unsigned style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    pen_text(pen, style, text);
}

void pen_field(struct pen *pen, unsigned style, const char *text, int width, enum align align)
{
    struct pen field = *pen;
    pen_skip(pen, width);
    field.end = pen->x;
    if (align == ALIGN_RIGHT)
        pen_text_right(&field, style, text);
    else
        pen_text(&field, style, text);
}

void pen_text_right(struct pen *pen, unsigned style, const char *text)
{
    struct pen field = *pen;
    pen_skip(&field, pen_room(pen) - columns_of(text));
    pen->end = field.x;
    pen_text(&field, style, text);
}

void pen_skip(struct pen *pen, int columns)
{
    pen->x += CLAMP(columns, 0, pen_room(pen));
}

void pen_repeat(struct pen *pen, unsigned style, enum glyph which, int count)
{
    g_autoptr(GString) run = g_string_new(NULL);
    for (int i = MIN(count, pen_room(pen)); i > 0; i--)
        g_string_append(run, glyph(which));
    pen_span(pen, style, run->str, run->len);
}

static int share(int whole, uint64_t done, uint64_t total)
{
    return total ? (int)((double)MIN(done, total) / (double)total * whole) : 0;
}

void pen_gauge(struct pen *pen, unsigned style, int width, uint64_t done, uint64_t total)
{
    int filled = share(width, done, total);
    pen_repeat(pen, style, GLYPH_GAUGE_FULL, filled);
    pen_repeat(pen, style, GLYPH_GAUGE_EMPTY, width - filled);
}

void pen_bar(struct pen *pen, unsigned style, int width, uint64_t done, uint64_t total)
{
    static const char *const tips[EIGHTHS] = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
    int eighths = MAX(share(width * EIGHTHS, done, total), done > 0);
    struct pen bar = *pen;
    pen_skip(pen, width);
    bar.end = pen->x;
    pen_repeat(&bar, style, GLYPH_GAUGE_FULL, eighths / EIGHTHS);
    if (text_locale_is_utf8())
        pen_text(&bar, style, tips[eighths % EIGHTHS]);
    else
        pen_repeat(&bar, style, GLYPH_GAUGE_EMPTY, eighths % EIGHTHS > 0);
}

static void fill(struct pen pen)
{
    pen_blanks(&pen, STYLE_PLAIN, pen_room(&pen));
}

struct pen draw_row(struct area area, int row, unsigned style)
{
    bool inside = row >= 0 && row < area.height;
    struct pen pen = {area.terminal, area.y + row, area.x, area.x + (inside ? area.width : 0),
                      style};
    if (style != STYLE_PLAIN)
        fill(pen);
    return pen;
}

void draw_clear(struct area area)
{
    for (int row = 0; row < area.height; row++)
        fill(draw_row(area, row, STYLE_PLAIN));
}

struct pen draw_item(struct area area, int row, bool selected)
{
    struct pen pen = draw_row(area, row, selected ? STYLE_CURSOR : STYLE_PLAIN);
    pen_field(&pen, STYLE_PLAIN, selected ? glyph(GLYPH_POINTER) : "", 1, ALIGN_LEFT);
    return pen;
}

int draw_paragraph(struct area area, unsigned style, const char *text)
{
    int row = 0;
    for (const char *next = text; *next; row++) {
        const char *start = next;
        size_t length = wrap_row(start, area.width, &next);
        struct pen pen = draw_row(area, row, STYLE_PLAIN);
        pen_span(&pen, style, start, length);
        if (*next && row + 1 == area.height) {
            pen.x = MIN(pen.x, MAX(area.x, pen.end - 1));
            pen_repeat(&pen, style, GLYPH_ELLIPSIS, 1);
        }
    }
    return row;
}

static int rows_needed(struct area area, const char *text)
{
    area.height = 0;
    return draw_paragraph(area, STYLE_PLAIN, text);
}

void draw_footnote(struct area *area, unsigned style, const char *text)
{
    struct area rows = area_take_bottom(area, rows_needed(area_inset(*area, 1), text));
    draw_clear(rows);
    draw_paragraph(area_inset(rows, 1), style, text);
}

static struct area centred(struct area area, const char *text)
{
    int width = MIN(columns_of(text), PLACARD_WIDTH);
    return area_inset(area, MAX(1, (area.width - width) / 2));
}

void draw_placard(struct area area, unsigned style, const char *heading, const char *detail)
{
    int heading_rows = rows_needed(centred(area, heading), heading);
    int detail_rows = detail ? 1 + rows_needed(centred(area, detail), detail) : 0;
    area_take_top(&area, (area.height - heading_rows - detail_rows) * 2 / 5);
    draw_paragraph(centred(area_take_top(&area, heading_rows + 1), heading), style, heading);
    if (detail)
        draw_paragraph(centred(area, detail), STYLE_PLAIN, detail);
}
