/* The filter language: any text either parses and can be matched, or has a mistake inside it. */
#include <stdlib.h>
#include <string.h>

#include "inbox/filter.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup((const char *)data, size);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    struct inbox_row row = {.listed = true, .has_date = true, .size = size};
    row.from_name = row.from_addr = row.subject = row.to = row.list_id = row.list_name = valid;

    struct filter_span mistake = {0};
    struct filter *filter = filter_parse(text, 0, &mistake, NULL);
    if (filter)
        filter_matches(filter, &row);
    else if (mistake.length == 0 || mistake.offset + mistake.length > strlen(text))
        abort();
    filter_free(filter);

    g_autofree char *quoted = filter_quote(valid);
    g_autofree char *exact = g_strconcat("from:=", quoted, NULL);
    filter = filter_parse(exact, 0, NULL, NULL);
    if (!filter || !filter_matches(filter, &row))
        abort();
    filter_free(filter);
    return 0;
}
