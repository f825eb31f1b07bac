/* The help screen: the keys that are bound on one screen, by topic. */
#include "base/i18n.h"
#include "tui/frame/page.h"
#include "tui/frame/private.h"

struct help {
    const struct keymap *keymap;
    const struct host_ops *host;
    enum context context;
};

static void add_topic(struct page *page, const struct help *help, enum action_topic topic)
{
    size_t count;
    const struct action_row *rows = action_rows(&count);
    bool begun = false;
    for (const struct action_row *row = rows; row < rows + count; row++) {
        if (row->topic != topic || !action_row_applies(row, help->context))
            continue;
        g_autofree char *keys = keymap_all_names(help->keymap, help->context, row->action);
        if (!*keys)
            continue;
        if (!begun)
            page_heading(page, action_topic_title(topic));
        begun = true;
        page_entry(page, STYLE_KEY, keys, STYLE_PLAIN, _(row->help));
    }
}

static void fill(struct page *page, void *context)
{
    const struct help *help = context;
    for (enum action_topic topic = 0; topic < TOPIC_COUNT; topic++)
        add_topic(page, help, topic);
    help->host->explain(page, help->context);
}

void help_open(struct frame *frame, enum context context)
{
    struct help *help = g_new(struct help, 1);
    *help = (struct help){frame->keymap, frame->host, context};
    g_autofree char *title = g_strdup_printf(_("Help: %s"), context_title(context));
    page_open(frame, title, fill, help, g_free);
}
