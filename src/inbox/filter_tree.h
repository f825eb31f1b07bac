/* A parsed filter, shared by its parser, its terms and its matcher. */
#ifndef INBOX_FILTER_TREE_H
#define INBOX_FILTER_TREE_H

#include "inbox/filter.h"

enum filter_kind {
    FILTER_ALL_OF,
    FILTER_ANY_OF,
    FILTER_WORD,
    FILTER_FROM,
    FILTER_TO,
    FILTER_SUBJECT,
    FILTER_LIST,
    FILTER_SIZE,
    FILTER_DATE,
    FILTER_IS_READ,
    FILTER_IS_MARKED,
    FILTER_IS_LIST
};

struct filter {
    enum filter_kind kind;
    bool negated;
    GPtrArray *children; /* owned; for ALL_OF and ANY_OF */
    char *text;          /* folded */
    bool exact;          /* the text is the whole field */
    int64_t least, most; /* of a size or a date, inclusive */
};

/*
 * Makes term from field:value, where field is NULL for a bare word. On a mistake, sets error and
 * says whether the field, rather than the value, is to blame.
 */
bool filter_read_term(struct filter *term, const char *field, const char *value, int64_t now,
                      bool *field_is_wrong, GError **error);

#endif
