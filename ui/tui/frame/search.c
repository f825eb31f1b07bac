/* Searching the rows of any view. */
#include "base/i18n.h"
#include "tui/frame/private.h"
#include "tui/frame/prompt.h"

/* Tries every row once, starting skip rows from the cursor. */
static void search_rows(struct view *view, bool forwards, size_t skip)
{
    size_t count = view->ops->matches ? view->scroll.count : 0, start = view->scroll.cursor;
    for (size_t step = skip; step < count + skip; step++) {
        size_t row = (forwards ? start + step : start + count - step) % count;
        if (!view->ops->matches(view, row))
            continue;
        if (forwards && start + step >= count)
            frame_say(view->frame, MESSAGE_INFO, _("The search went on from the top."));
        else if (!forwards && step > start)
            frame_say(view->frame, MESSAGE_INFO, _("The search went on from the bottom."));
        scroll_show(&view->scroll, row);
        return;
    }
    frame_say(view->frame, MESSAGE_INFO, _("Not found: %s"), view->search);
}

void search_again(struct view *view, enum action direction)
{
    search_rows(view, direction == ACTION_SEARCH_NEXT, 1);
}

/* An empty answer repeats the last search. */
static void on_answer(void *context, const char *text)
{
    struct view *view = context;
    if (!text || (!*text && !view->search))
        return;
    if (*text) {
        g_free(view->search);
        view->search = g_strdup(text);
    }
    frame_lay_out(view->frame);
    if (view->ops->act && view->ops->act(view, ACTION_SEARCH_NEXT))
        return;
    bool from_top_line = *text && !view->scroll.selects;
    if (from_top_line)
        view->scroll.cursor = view->scroll.top;
    search_rows(view, true, from_top_line ? 0 : 1);
}

void search_ask(struct view *view)
{
    struct line_prompt prompt = {
        .label = _("Search:"), .history = "search", .done = on_answer, .context = view};
    prompt_line(view->frame, &prompt);
}
