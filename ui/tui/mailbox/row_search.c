#include "tui/mailbox/row_search.h"

#include <time.h>

static struct filter *parse(const char *text)
{
    struct filter_span mistake;
    struct filter *filter = filter_parse(text, time(NULL), &mistake, NULL);
    g_autofree char *literal = filter ? NULL : filter_quote(text);
    return filter ? filter : filter_parse(literal, time(NULL), &mistake, NULL);
}

bool row_search_matches(struct row_search *search, const char *text, const struct inbox_row *row)
{
    if (g_strcmp0(search->text, text) != 0) {
        row_search_clear(search);
        *search = (struct row_search){g_strdup(text), parse(text)};
    }
    return search->filter && filter_matches(search->filter, row);
}

void row_search_clear(struct row_search *search)
{
    g_clear_pointer(&search->text, g_free);
    g_clear_pointer(&search->filter, filter_free);
}
