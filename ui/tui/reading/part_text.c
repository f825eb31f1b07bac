#include "tui/reading/part_text.h"

#include "tui/reading/text_pane.h"

struct part_text {
    struct text_pane pane;
    char *title;
};

static void show_status(struct view *view, struct bar *bar)
{
    bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_PLAIN, "%s", ((struct part_text *)view)->title);
}

static void free_view(struct view *view)
{
    struct part_text *text = (struct part_text *)view;
    text_pane_clear(&text->pane);
    g_free(text->title);
    g_free(text);
}

void part_text_open(struct frame *frame, const char *title, struct document *document)
{
    static const struct view_ops ops = {.context = CONTEXT_TEXT,
                                        .layout = text_pane_lay_out,
                                        .draw = text_pane_draw,
                                        .status = show_status,
                                        .matches = text_pane_matches,
                                        .free = free_view};
    struct part_text *text = g_new0(struct part_text, 1);
    text->title = g_strdup(title);
    text_pane_show(&text->pane, document);
    view_push(frame, &text->pane.view, &ops);
}
