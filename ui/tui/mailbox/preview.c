#include "tui/mailbox/preview.h"

#include "base/i18n.h"
#include "inbox/list.h"
#include "support/format.h"
#include "tui/mailbox/rows.h"

enum {
    WIDTH_FOR_SIDE_PANE = 160,
    HEIGHT_FOR_PANE = 12,
    HEIGHT_FOR_RECIPIENTS = 9,
    HEIGHT_FOR_PARAGRAPHS = 6,
    MIN_HEIGHT = 5,
    MAX_HEIGHT = 12,
    MAX_TEXT_WIDTH = 110,
    WIDTH_FOR_DATE = 60
};

struct area preview_take_area(struct area *list)
{
    if (list->width >= WIDTH_FOR_SIDE_PANE)
        return area_take_right(list, list->width * 2 / 5);
    int height = CLAMP(list->height * 3 / 10, MIN_HEIGHT, MAX_HEIGHT);
    return area_take_bottom(list, list->height >= HEIGHT_FOR_PANE ? height : 0);
}

/* Returns the room inside it. */
static struct area draw_border(struct area area)
{
    if (area.x == 0) {
        struct pen pen = draw_row(area_take_top(&area, 1), 0, STYLE_PLAIN);
        pen_repeat(&pen, STYLE_RULE, GLYPH_HORIZONTAL, area.width);
        return area_inset(area, 1);
    }
    for (int row = 0; row < area.height; row++) {
        struct pen pen = draw_row(area, row, STYLE_PLAIN);
        pen_text(&pen, STYLE_RULE, glyph(GLYPH_VERTICAL));
    }
    return area_inset(area, 2);
}

static void draw_sender(struct pen pen, const struct inbox_row *row)
{
    if (row->has_date && pen_room(&pen) >= WIDTH_FOR_DATE) {
        /* TRANSLATORS: A strftime pattern for a date with its time. */
        /* xgettext:no-c-format */
        const char *pattern = _("%a %-d %b %Y, %H:%M");
        pen_text_right(&pen, STYLE_DATE, format_local_time(row->date, pattern).text);
        pen.end -= 2;
    }
    pen_text(&pen, STYLE_SENDER, rows_sender(row));
    if (*row->from_name && *row->from_addr)
        pen_printf(&pen, STYLE_FAINT, " <%s>", row->from_addr);
}

static void draw_heading(struct area *area, const struct inbox_row *row)
{
    bool roomy = area->height >= HEIGHT_FOR_RECIPIENTS;
    struct pen pen = draw_row(area_take_top(area, 1), 0, STYLE_PLAIN);
    pen_text(&pen, STYLE_HEADING, rows_subject(row));
    draw_sender(draw_row(area_take_top(area, 1), 0, STYLE_PLAIN), row);
    if (roomy && *row->to) {
        pen = draw_row(area_take_top(area, 1), 0, STYLE_PLAIN);
        /* TRANSLATORS: %s is the recipients of a message. */
        pen_printf(&pen, STYLE_FAINT, _("to %s"), row->to);
    }
    area_take_top(area, roomy);
}

/* A low pane has no row to spare for an empty line. */
static void close_up(char *text)
{
    char *kept = text;
    for (const char *next = text; *next; next++)
        if (next[0] != '\n' || next[1] != '\n')
            *kept++ = *next;
    *kept = '\0';
}

void preview_draw(struct area area, struct inbox *inbox, popview_id id)
{
    if (area.height == 0 || id == POPVIEW_NO_ID)
        return;
    area = draw_border(area);
    g_autofree char *words = g_strdup(list_preview(inbox, id));
    struct inbox_row row = inbox_row(inbox, id);
    if (row.listed)
        draw_heading(&area, &row);
    area.width = MIN(area.width, MAX_TEXT_WIDTH);
    if (words && area.height < HEIGHT_FOR_PARAGRAPHS)
        close_up(words);
    if (words && *words)
        draw_paragraph(area, STYLE_PLAIN, words);
    else if (row.refused)
        draw_paragraph(area, STYLE_FAINT, _("(the server refuses this message)"));
    else if (row.oversized && !words)
        draw_paragraph(area, STYLE_FAINT, _("(large: open it to see what it is)"));
    else
        draw_paragraph(area, STYLE_FAINT,
                       words ? _("(no text near the start)") : glyph(GLYPH_ELLIPSIS));
}
