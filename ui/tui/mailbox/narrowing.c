#include "tui/mailbox/narrowing.h"

#include <time.h>

#include "base/i18n.h"
#include "inbox/filter.h"
#include "inbox/list.h"
#include "tui/frame/prompt.h"

void narrowing_clear(struct narrowing *narrowing)
{
    g_clear_pointer(&narrowing->text, g_free);
    g_clear_pointer(&narrowing->text_before, g_free);
}

static bool apply(struct narrowing *narrowing, const char *text, struct filter_span *mistake,
                  GError **error)
{
    struct filter *filter = filter_parse(text, time(NULL), mistake, error);
    if (!filter)
        return false;
    if (filter_is_empty(filter))
        g_clear_pointer(&filter, filter_free);
    g_free(narrowing->text);
    narrowing->text = filter ? g_strdup(text) : NULL;
    list_set_filter(narrowing->mailbox->inbox, filter);
    return true;
}

void narrowing_set(struct narrowing *narrowing, const char *text)
{
    struct filter_span mistake;
    apply(narrowing, text ? text : "", &mistake, NULL);
}

static void move_cursor(struct inbox *inbox, size_t position)
{
    struct list_viewport viewport = list_viewport(inbox);
    viewport.cursor = position == LIST_NO_POSITION ? 0 : position;
    viewport.top = viewport.cursor - MIN(viewport.cursor, viewport.height / 2);
    list_set_viewport(inbox, viewport);
}

/* While a term is wrong or half typed, the list shows what the terms before it match. */
static void apply_terms_before(struct narrowing *narrowing, const char *text, size_t offset)
{
    while (offset > 0 && text[offset - 1] != ' ')
        offset--;
    g_autofree char *terms = g_strndup(text, offset);
    narrowing_set(narrowing, g_strchomp(terms));
}

static void on_change(void *context, const char *text)
{
    struct narrowing *narrowing = context;
    struct filter_span mistake;
    g_autoptr(GError) error = NULL;
    if (!apply(narrowing, text, &mistake, &error)) {
        apply_terms_before(narrowing, text, mistake.offset);
        prompt_point_at(narrowing->mailbox->frame, mistake.offset, mistake.length, error->message);
    }
    move_cursor(narrowing->mailbox->inbox, 0);
}

static void on_done(void *context, const char *text)
{
    struct narrowing *narrowing = context;
    struct inbox *inbox = narrowing->mailbox->inbox;
    if (!text)
        narrowing_set(narrowing, narrowing->text_before);
    size_t position = list_position_of(inbox, narrowing->cursor_before);
    if ((!text || !narrowing->text) && position != list_viewport(inbox).cursor)
        move_cursor(inbox, position);
}

void narrowing_ask(struct narrowing *narrowing)
{
    struct inbox *inbox = narrowing->mailbox->inbox;
    g_free(narrowing->text_before);
    narrowing->text_before = g_strdup(narrowing->text);
    narrowing->cursor_before = list_id_at(inbox, list_viewport(inbox).cursor);
    struct line_prompt prompt = {
        .label = _("Filter:"),
        .initial = narrowing->text,
        .replaceable = true,
        /* TRANSLATORS: Only "words" is to be translated: the rest is the filter language. */
        .note = _("words  from:  to:  subject:  list:  size:>5M  older:30d  is:unread  -  or"),
        .history = "filter",
        .changed = on_change,
        .done = on_done,
        .context = narrowing};
    prompt_line(narrowing->mailbox->frame, &prompt);
}
