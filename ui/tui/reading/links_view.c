#include "tui/reading/links_view.h"

#include <string.h>

#include "base/i18n.h"
#include "text/document.h"
#include "text/links.h"
#include "text/width.h"
#include "tui/frame/frame.h"
#include "tui/frame/prompt.h"
#include "tui/frame/view.h"
#include "tui/reading/clipboard.h"
#include "tui/reading/launch.h"

enum {
    WIDEST_TEXT = 48,
    DETAIL_ROWS = 6, /* a rule, a warning and an ordinary URL */
    FEWEST_LIST_ROWS = 3
};

struct links_view {
    struct view view;
    struct document *links; /* holds no text */
    int text_width;
};

static const struct document_link *link_at(const struct view *view, size_t row)
{
    return document_link_at(((const struct links_view *)view)->links, row);
}

static const struct document_link *selected(const struct view *view)
{
    return link_at(view, view->scroll.cursor);
}

/* From edge to edge, with nothing between the rows, so that the mouse can select it too. */
static int draw_target(struct area area, const char *target)
{
    int row = 0;
    for (size_t left = strlen(target), size; left > 0; target += size, left -= size, row++) {
        size = text_fit(target, left, (size_t)MAX(area.width, 2), NULL);
        if (size == 0)
            break;
        struct pen pen = draw_row(area, row, STYLE_PLAIN);
        if (row + 1 == area.height)
            pen_text(&pen, STYLE_PLAIN, target);
        else
            pen_span(&pen, STYLE_PLAIN, target, size);
    }
    return row;
}

static void skip_rows(struct area *area, int *total, int rows)
{
    area_take_top(area, rows);
    *total += rows;
}

/* Returns the rows that it needs. */
static int draw_detail(struct area area, const struct document_link *link)
{
    g_autofree char *host = link_host(link->target);
    g_autofree char *warning = link_warning(link->target, link->text);
    struct pen pen = draw_row(area, 0, STYLE_PLAIN);
    pen_repeat(&pen, STYLE_RULE, GLYPH_HORIZONTAL, 2);
    if (host) {
        pen_skip(&pen, 1);
        pen_printf(&pen, STYLE_HEADING, _("Leads to %s"), host);
        pen_skip(&pen, 1);
    }
    pen_repeat(&pen, STYLE_RULE, GLYPH_HORIZONTAL, pen_room(&pen));
    int rows = 0;
    skip_rows(&area, &rows, 1);
    if (warning)
        skip_rows(&area, &rows, draw_paragraph(area, STYLE_WARNING, warning));
    return rows + draw_target(area, link->target);
}

static struct area take_detail_area(const struct view *view, struct area *area)
{
    struct area unseen = *area;
    unseen.height = 0;
    int rows = MAX(draw_detail(unseen, selected(view)), DETAIL_ROWS);
    return area_take_bottom(area, MIN(rows, area->height - FEWEST_LIST_ROWS));
}

static void lay_out(struct view *view, struct area area)
{
    view->scroll.cursor = MIN(view->scroll.cursor, view->scroll.count - 1);
    take_detail_area(view, &area);
    view->scroll.height = (size_t)area.height;
}

static void draw_link(const struct links_view *links, struct area area, size_t index)
{
    const struct scroll *scroll = &links->view.scroll;
    const struct document_link *link = link_at(&links->view, index);
    g_autofree char *warning = link_warning(link->target, link->text);
    struct pen pen = draw_item(area, (int)(index - scroll->top), index == scroll->cursor);
    pen_printf(&pen, STYLE_FAINT, " %*zu ", g_snprintf(NULL, 0, "%zu", scroll->count), index + 1);
    pen_field(&pen, STYLE_ERROR, warning ? "!" : "", 2, ALIGN_LEFT);
    bool bare = !*link->text || link_is_spelled_out(link->target, link->text);
    if (!bare) {
        pen_field(&pen, STYLE_PLAIN, link->text, MIN(links->text_width, area.width * 2 / 5),
                  ALIGN_LEFT);
        pen_skip(&pen, 2);
    }
    pen_text(&pen, warning ? STYLE_WARNING : bare ? STYLE_PLAIN : STYLE_FAINT, link->target);
}

static void draw(struct view *view, struct area area)
{
    draw_detail(take_detail_area(view, &area), selected(view));
    for (size_t i = view->scroll.top; i < scroll_end(&view->scroll); i++)
        draw_link((struct links_view *)view, area, i);
}

static void show_status(struct view *view G_GNUC_UNUSED, struct bar *bar)
{
    bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_PLAIN, "%s", context_title(CONTEXT_LINKS));
}

/* A number finds the link that has it. */
static bool matches(struct view *view, size_t row)
{
    guint64 number;
    if (g_ascii_string_to_unsigned(view->search, 10, 1, view->scroll.count, &number, NULL))
        return number == row + 1;
    g_autofree char *wanted = text_fold(view->search);
    return text_contains_folded(link_at(view, row)->text, wanted) ||
           text_contains_folded(link_at(view, row)->target, wanted);
}

static void copy(struct view *view, const char *news)
{
    if (clipboard_copy(view->frame, selected(view)->target))
        frame_say(view->frame, MESSAGE_SUCCESS, "%s", news);
    else
        frame_say(view->frame, MESSAGE_ERROR,
                  _("This link is too long for a terminal's clipboard. 'popview show' prints it."));
}

static void on_confirmed(void *context, bool yes)
{
    struct view *view = context;
    if (yes && !launch_browser(view->frame, selected(view)->target))
        copy(view, _("There is no browser here, so the link went to your terminal's clipboard. "
                     "Set BROWSER to use one."));
}

static void open_link(struct view *view)
{
    static const char *const schemes[] = {"https", "http", "ftp", "mailto", NULL};
    const struct document_link *link = selected(view);
    const char *scheme = g_uri_peek_scheme(link->target);
    g_autofree char *warning = link_warning(link->target, link->text);
    if (!scheme || !g_strv_contains(schemes, scheme))
        frame_say(view->frame, MESSAGE_INFO,
                  _("Only web and mail links are opened. Press %s to copy this one."),
                  frame_key_name(view->frame, CONTEXT_LINKS, ACTION_COPY_LINK));
    else if (warning)
        prompt_confirm(view->frame, _("This link may mislead. Open it anyway?"), on_confirmed,
                       view);
    else
        on_confirmed(view, true);
}

static bool act(struct view *view, enum action action)
{
    if (action == ACTION_COPY_LINK)
        copy(view, _("Sent the link to your terminal's clipboard."));
    else if (action == ACTION_OPEN)
        open_link(view);
    return action == ACTION_COPY_LINK || action == ACTION_OPEN;
}

static void free_view(struct view *view)
{
    document_free(((struct links_view *)view)->links);
    g_free(view);
}

void links_view_open(struct frame *frame, struct document *document, size_t number)
{
    static const struct view_ops ops = {.context = CONTEXT_LINKS,
                                        .selects = true,
                                        .layout = lay_out,
                                        .draw = draw,
                                        .status = show_status,
                                        .act = act,
                                        .matches = matches,
                                        .free = free_view};
    struct links_view *links = g_new0(struct links_view, 1);
    links->links = document_new_scratch(document);
    for (size_t i = 0; i < document_link_count(document) && links->text_width < WIDEST_TEXT; i++) {
        const struct document_link *link = document_link_at(document, i);
        if (!link_is_spelled_out(link->target, link->text))
            links->text_width = CLAMP(columns_of(link->text), links->text_width, WIDEST_TEXT);
    }
    view_push(frame, &links->view, &ops);
    links->view.scroll.count = document_link_count(document);
    links->view.scroll.cursor = number > 0 ? number - 1 : 0;
}
