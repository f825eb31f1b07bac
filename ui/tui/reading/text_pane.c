#include "tui/reading/text_pane.h"

#include <string.h>

#include "text/fold.h"

enum {
    NARROWEST_WITH_MARGINS = 82, /* mail is written for 80 columns */
    WIDEST_TABLE = 120,
    QUOTE_COLOURS = 3,
    LONGEST_CHARACTER = 4
};

/* The left margin lines the text up with the bars. */
static struct area text_area(struct area area)
{
    if (area.width >= NARROWEST_WITH_MARGINS)
        return area_inset(area, 1);
    int margin = area.width > 1;
    return area_take_right(&area, area.width - margin);
}

unsigned text_pane_table_width(struct area area)
{
    return (unsigned)CLAMP(text_area(area).width, 1, WIDEST_TABLE);
}

static size_t count_headers(const struct document *document)
{
    size_t count = 0;
    while (count < document_line_count(document) &&
           document_line_at(document, count).format.kind == DOCUMENT_HEADER)
        count++;
    return count;
}

/* Lays document out, with what was at the top of the screen still there. */
static void wrap(struct text_pane *pane, const struct document *document)
{
    struct scroll *scroll = &pane->view.scroll;
    struct layout *layout = layout_new(document, MAX(pane->width, 1));
    if (pane->layout && scroll->top > 0) {
        struct layout_row top = layout_row_at(pane->layout, scroll->top);
        size_t line = top.line_index, headers = count_headers(pane->document);
        if (line >= headers)
            line = line - headers + count_headers(document);
        scroll->top = layout_find_row(layout, line, top.offset);
    }
    scroll->cursor = scroll->top;
    scroll->count = layout_row_count(layout);
    layout_free(pane->layout);
    pane->layout = layout;
}

void text_pane_show(struct text_pane *pane, struct document *document)
{
    if (pane->width > 0)
        wrap(pane, document);
    document_free(pane->document);
    pane->document = document;
}

void text_pane_clear(struct text_pane *pane)
{
    layout_free(pane->layout);
    document_free(pane->document);
    g_free(pane->search);
    g_free(pane->folded_search);
}

void text_pane_lay_out(struct view *view, struct area area)
{
    struct text_pane *pane = (struct text_pane *)view;
    size_t width = (size_t)MAX(text_area(area).width, 1);
    if (width == pane->width)
        return;
    pane->width = width;
    if (pane->document)
        wrap(pane, pane->document);
}

size_t text_pane_first_link(const struct text_pane *pane)
{
    for (size_t i = pane->view.scroll.top; i < scroll_end(&pane->view.scroll); i++) {
        struct layout_row row = layout_row_at(pane->layout, i);
        unsigned before = DOCUMENT_PLAIN;
        for (size_t at = row.offset, end = at + row.length; at < end;) {
            struct document_span run = document_run_at(&row.line, at, end);
            if (before & DOCUMENT_LINK && run.style == DOCUMENT_FAINT && row.line.text[at] == '[') {
                g_autofree char *number = g_strndup(row.line.text + at + 1, run.length - 1);
                return (size_t)g_ascii_strtoull(number, NULL, 10);
            }
            before = run.style;
            at += run.length;
        }
    }
    return 0;
}

/* ---- Searching ---- */

static const char *folded_search(struct text_pane *pane)
{
    const char *search = pane->view.search;
    if (search && g_strcmp0(search, pane->search) != 0) {
        g_free(pane->search);
        g_free(pane->folded_search);
        pane->search = g_strdup(search);
        pane->folded_search = text_fold(search);
    }
    return pane->folded_search;
}

/* How far a match may reach into the rows around its own. */
static size_t reach_of(const char *folded)
{
    return strlen(folded) * LONGEST_CHARACTER;
}

/* The first match in the line that starts at from or later, and before the row ends. */
static bool find_in_row(const struct layout_row *row, size_t from, const char *folded,
                        struct text_match *match)
{
    size_t end = row->offset + row->length;
    size_t limit = MIN(row->line.length, end + reach_of(folded));
    if (from >= end || !text_find_folded(row->line.text + from, limit - from, folded, match))
        return false;
    match->offset += from;
    return match->offset < end;
}

bool text_pane_matches(struct view *view, size_t row)
{
    struct text_pane *pane = (struct text_pane *)view;
    struct layout_row found = layout_row_at(pane->layout, row);
    return find_in_row(&found, found.offset, folded_search(pane), &(struct text_match){0});
}

/* ---- Drawing ---- */

static unsigned quote_style(unsigned depth)
{
    static const unsigned styles[QUOTE_COLOURS] = {STYLE_QUOTE1, STYLE_QUOTE2, STYLE_QUOTE3};
    return depth > 0 ? styles[(depth - 1) % QUOTE_COLOURS] : STYLE_PLAIN;
}

static unsigned line_style(struct document_format format)
{
    if (format.kind == DOCUMENT_NOTICE || format.kind == DOCUMENT_ATTACHMENT)
        return STYLE_NOTICE;
    return format.kind == DOCUMENT_SIGNATURE ? STYLE_SIGNATURE : quote_style(format.quote);
}

static unsigned span_style(unsigned mask)
{
    static const unsigned styles[][2] = {
        {DOCUMENT_BOLD, STYLE_BOLD},           {DOCUMENT_ITALIC, STYLE_ITALIC},
        {DOCUMENT_UNDERLINE, STYLE_UNDERLINE}, {DOCUMENT_CODE, STYLE_CODE},
        {DOCUMENT_HEADING, STYLE_HEADING},     {DOCUMENT_HEADER_NAME, STYLE_HEADER_NAME},
        {DOCUMENT_FAINT, STYLE_FAINT},         {DOCUMENT_LINK, STYLE_LINK}};
    unsigned style = STYLE_PLAIN;
    for (size_t i = 0; i < G_N_ELEMENTS(styles); i++)
        style |= mask & styles[i][0] ? styles[i][1] : 0;
    return style;
}

static void draw_bytes(struct pen *pen, const struct document_line *line, size_t from, size_t to,
                       unsigned style)
{
    while (from < to) {
        struct document_span run = document_run_at(line, from, to);
        pen_span(pen, style | line_style(line->format) | span_style(run.style), line->text + from,
                 run.length);
        from += run.length;
    }
}

static void draw_text(struct pen *pen, const struct layout_row *row, const char *folded)
{
    size_t drawn = row->offset, end = row->offset + row->length;
    struct text_match match;
    for (size_t from = folded ? drawn - MIN(drawn, reach_of(folded)) : end;
         folded && find_in_row(row, from, folded, &match); from = match.offset + match.length) {
        size_t first = MAX(match.offset, drawn);
        size_t last = CLAMP(match.offset + match.length, drawn, end);
        draw_bytes(pen, &row->line, drawn, first, STYLE_PLAIN);
        draw_bytes(pen, &row->line, first, last, STYLE_MATCH);
        drawn = last;
    }
    draw_bytes(pen, &row->line, drawn, end, STYLE_PLAIN);
}

/* The empty line under a block of headers is drawn as a rule. */
static bool is_rule(const struct document *document, const struct layout_row *row)
{
    return row->line.format.kind == DOCUMENT_RULE ||
           (row->line.length == 0 && row->line_index > 0 &&
            document_line_at(document, row->line_index - 1).format.kind == DOCUMENT_HEADER);
}

void text_pane_draw(struct view *view, struct area area)
{
    struct text_pane *pane = (struct text_pane *)view;
    for (size_t i = view->scroll.top; i < scroll_end(&view->scroll); i++) {
        struct layout_row row = layout_row_at(pane->layout, i);
        struct pen pen = draw_row(text_area(area), (int)(i - view->scroll.top), STYLE_PLAIN);
        for (unsigned depth = 1; depth <= row.quote; depth++)
            pen_field(&pen, quote_style(depth), ">", 2, ALIGN_LEFT);
        pen_skip(&pen, (int)row.indent);
        if (is_rule(pane->document, &row))
            pen_repeat(&pen, STYLE_RULE, GLYPH_HORIZONTAL,
                       MIN(pen_room(&pen) - (area.width < NARROWEST_WITH_MARGINS), LAYOUT_MEASURE));
        else
            draw_text(&pen, &row, folded_search(pane));
    }
}
