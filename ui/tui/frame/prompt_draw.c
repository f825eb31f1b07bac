/* How a prompt looks. */
#include <string.h>

#include "tui/frame/private.h"
#include "tui/frame/prompt_state.h"

enum {
    CHOICE_GAP = 2,
    MINIMUM_ANSWER_WIDTH = 16
};

/* Clears the last row of area, takes it, and returns a pen on it. */
static struct pen take_row(struct area *area)
{
    struct area row = area_take_bottom(area, 1);
    draw_clear(row);
    return draw_row(area_inset(row, 1), 0, STYLE_PLAIN);
}

static int choice_width(const struct prompt *prompt, size_t index)
{
    return 2 + columns_of(prompt->choice_labels[index]);
}

/* Lets the choices flow from pen over the rows of area, and returns how many rows that takes. */
static int flow_choices(const struct prompt *prompt, struct area area, int indent)
{
    int row = 0, used = indent;
    for (size_t i = 0; prompt->choice_keys[i]; i++) {
        if (used > 0 && used + choice_width(prompt, i) > area.width) {
            row++;
            used = 0;
        }
        struct pen pen = draw_row(area, row, STYLE_PLAIN);
        pen_skip(&pen, used);
        pen_printf(&pen, STYLE_KEY, "%c ", prompt->choice_keys[i]);
        pen_text(&pen, STYLE_PLAIN, prompt->choice_labels[i]);
        used += choice_width(prompt, i) + CHOICE_GAP;
    }
    return row + 1;
}

static void draw_choices(const struct prompt *prompt, struct area *area)
{
    struct area nowhere = area_inset(*area, 1);
    nowhere.height = 0;
    int indent = columns_of(prompt->label) + CHOICE_GAP;
    bool one_row = flow_choices(prompt, nowhere, indent) == 1;
    struct area rows = area_take_bottom(area, one_row ? 1 : flow_choices(prompt, nowhere, 0));
    draw_clear(rows);
    flow_choices(prompt, area_inset(rows, 1), one_row ? indent : 0);
    if (one_row)
        draw_paragraph(area_inset(rows, 1), STYLE_PROMPT, prompt->label);
    else
        draw_footnote(area, STYLE_PROMPT, prompt->label);
}

static int columns_between(const char *from, const char *to)
{
    g_autofree char *part = g_strndup(from, (size_t)(to - from));
    return columns_of(part);
}

/* Where the visible part of the text starts, so that the cursor is within room. */
static const char *first_visible(const struct line_edit *edit, int room)
{
    const char *cursor = edit->text + edit->cursor, *first = cursor;
    while (first > edit->text && columns_between(g_utf8_prev_char(first), cursor) < room)
        first = g_utf8_prev_char(first);
    return first;
}

/* Returns the columns that the mistake takes, as a pen. */
static struct pen draw_answer(const struct prompt *prompt, struct pen pen)
{
    const struct line_edit *edit = &prompt->edit;
    const char *first = first_visible(edit, pen_room(&pen)), *end = edit->text + edit->length;
    const char *from = end, *to = end;
    if (prompt->mistake) {
        from = CLAMP(edit->text + prompt->mistake_offset, first, end);
        to = CLAMP(edit->text + prompt->mistake_offset + prompt->mistake_length, from, end);
    }
    if (pen_room(&pen) > 0)
        terminal_show_cursor(pen.terminal, pen.y,
                             pen.x + columns_between(first, edit->text + edit->cursor));
    pen_span(&pen, prompt->selected ? STYLE_CURSOR : STYLE_PLAIN, first, (size_t)(from - first));
    struct pen mistake = pen;
    pen_span(&pen, STYLE_ERROR | STYLE_UNDERLINE, from, (size_t)(to - from));
    mistake.end = MIN(MAX(pen.x, mistake.x + 1), pen.end);
    pen_span(&pen, STYLE_PLAIN, to, (size_t)(end - to));
    return mistake;
}

static void point_from_above(struct area *area, struct pen mistake)
{
    struct pen pen = take_row(area);
    pen_skip(&pen, mistake.x - pen.x);
    pen_repeat(&pen, STYLE_ERROR, GLYPH_DOWN, pen_room(&mistake));
}

static void draw_line(const struct prompt *prompt, struct area *area)
{
    struct pen pen = take_row(area);
    bool label_fits = columns_of(prompt->label) + MINIMUM_ANSWER_WIDTH <= pen_room(&pen);
    if (label_fits)
        pen_printf(&pen, STYLE_PROMPT, "%s ", prompt->label);
    else
        draw_footnote(area, STYLE_PROMPT, prompt->label);

    if (prompt->line.kind == PROMPT_SECRET) {
        terminal_show_cursor(pen.terminal, pen.y, pen.x);
    } else {
        struct pen mistake = draw_answer(prompt, pen);
        if (prompt->mistake && label_fits)
            point_from_above(area, mistake);
    }
    if (prompt->mistake)
        draw_footnote(area, STYLE_ERROR, prompt->mistake);
    else if (prompt->completions || prompt->note)
        draw_footnote(area, STYLE_FAINT, prompt->completions ? prompt->completions : prompt->note);
}

void prompt_draw(struct frame *frame, struct area *area)
{
    const struct prompt *prompt = frame->prompts->pdata[0];
    if (prompt->confirmed)
        draw_footnote(area, STYLE_PROMPT, prompt->label);
    else if (prompt->chosen)
        draw_choices(prompt, area);
    else
        draw_line(prompt, area);
}
