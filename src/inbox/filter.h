/* The filter language of the list and the subcommands. */
#ifndef INBOX_FILTER_H
#define INBOX_FILTER_H

#include <glib.h>

#include "inbox/row.h"

struct filter;

/* The bytes of the text that an error is about. */
struct filter_span {
    size_t offset;
    size_t length;
};

/*
 * Parses UTF-8 text; now anchors older: and newer:. On a mistake returns NULL, with error
 * (EX_USAGE) and *mistake set. Blank text gives an empty filter, which matches everything.
 */
struct filter *filter_parse(const char *text, int64_t now, struct filter_span *mistake,
                            GError **error);
void filter_free(struct filter *filter);

bool filter_is_empty(const struct filter *filter);

/* False whenever the answer depends on something that is not known of the row, negated or not. */
bool filter_matches(const struct filter *filter, const struct inbox_row *row);

/* value in quotes, so that a filter takes it literally. The caller frees it. */
char *filter_quote(const char *value);

#endif
