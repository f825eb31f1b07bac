#include "tui/mailbox/ordering.h"

#include "base/i18n.h"
#include "inbox/list.h"
#include "tui/frame/prompt.h"

/* The keys are mutt's. */
static const struct {
    enum reader_sort_key setting;
    char key;
    const char *name;
    const char *directions[2]; /* as usual, and reversed */
} sorts[] = {
    [LIST_SORT_ARRIVAL] = {READER_SORT_ARRIVAL,
                           'r',
                           N_("arrival"),
                           {N_("last arrival first"), N_("first arrival first")}},
    [LIST_SORT_DATE] = {READER_SORT_DATE,
                        'd',
                        N_("date"),
                        {N_("newest first"), N_("oldest first")}},
    [LIST_SORT_SIZE] = {READER_SORT_SIZE,
                        'z',
                        N_("size"),
                        {N_("largest first"), N_("smallest first")}},
    [LIST_SORT_SENDER] = {READER_SORT_SENDER,
                          'f',
                          N_("sender"),
                          {N_("senders A-Z"), N_("senders Z-A")}},
    [LIST_SORT_SUBJECT] = {READER_SORT_SUBJECT,
                           's',
                           N_("subject"),
                           {N_("subjects A-Z"), N_("subjects Z-A")}},
};

void ordering_start(struct mailbox *mailbox)
{
    const struct reader_settings *settings = &mailbox->account->reader;
    struct list_order order = {.reversed = settings->sort.reversed, .threads = settings->threads};
    for (enum list_sort sort = 0; sort < G_N_ELEMENTS(sorts); sort++)
        if (sorts[sort].setting == settings->sort.key)
            order.sort = sort;
    list_set_order(mailbox->inbox, order);
}

/* One sorts to see what comes first, so the cursor goes there. */
static void sort_and_rewind(struct mailbox *mailbox, struct list_order order)
{
    list_set_order(mailbox->inbox, order);
    struct list_viewport viewport = list_viewport(mailbox->inbox);
    viewport.top = viewport.cursor = 0;
    list_set_viewport(mailbox->inbox, viewport);
}

static void on_choice(void *context, char key)
{
    struct mailbox *mailbox = context;
    for (enum list_sort sort = 0; sort < G_N_ELEMENTS(sorts); sort++)
        if (sorts[sort].key == key)
            sort_and_rewind(mailbox,
                            (struct list_order){sort, false, list_order(mailbox->inbox).threads});
}

static void ask(struct mailbox *mailbox)
{
    struct choice choices[G_N_ELEMENTS(sorts)];
    for (size_t i = 0; i < G_N_ELEMENTS(sorts); i++)
        choices[i] = (struct choice){sorts[i].key, _(sorts[i].name)};
    prompt_choose(mailbox->frame, _("Sort by:"), choices, G_N_ELEMENTS(choices), on_choice,
                  mailbox);
}

bool ordering_act(struct mailbox *mailbox, enum action action)
{
    struct list_order order = list_order(mailbox->inbox);
    if (action == ACTION_SORT) {
        ask(mailbox);
    } else if (action == ACTION_REVERSE) {
        order.reversed = !order.reversed;
        sort_and_rewind(mailbox, order);
    } else if (action == ACTION_THREADS) {
        order.threads = !order.threads;
        list_set_order(mailbox->inbox, order);
    } else {
        return false;
    }
    return true;
}

void ordering_status(struct mailbox *mailbox, struct bar *bar)
{
    struct list_order order = list_order(mailbox->inbox);
    if (order.sort != LIST_SORT_ARRIVAL || order.reversed)
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, "%s",
                _(sorts[order.sort].directions[order.reversed]));
    if (order.threads)
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, _("threads"));
}
