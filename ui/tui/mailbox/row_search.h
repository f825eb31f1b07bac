/* Searching rows of messages: in the filter language, or for the very text if it is no filter. */
#ifndef TUI_MAILBOX_ROW_SEARCH_H
#define TUI_MAILBOX_ROW_SEARCH_H

#include "inbox/filter.h"

/* Keeps the latest text parsed. Start with all zero. */
struct row_search {
    char *text;
    struct filter *filter;
};

bool row_search_matches(struct row_search *search, const char *text, const struct inbox_row *row);
void row_search_clear(struct row_search *search);

#endif
