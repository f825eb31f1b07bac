/* Holds a row against a filter, in three-valued logic: a deletion must not rest on a guess. */
#include <string.h>

#include "inbox/filter_tree.h"
#include "text/fold.h"

/* Ordered, so that "and" is the least and "or" the greatest. */
enum truth {
    NO,
    UNKNOWN,
    YES
};

static enum truth truth_of(bool known, bool holds)
{
    if (!known)
        return UNKNOWN;
    return holds ? YES : NO;
}

static bool has_text(const struct filter *term, const char *field)
{
    if (*term->text && !text_contains_folded(field, term->text))
        return false;
    g_autofree char *folded = term->exact ? text_fold(field) : NULL;
    return !term->exact || strcmp(folded, term->text) == 0;
}

/* An exact match names the address alone: anyone can copy it into a display name. */
static bool has_party(const struct filter *term, const char *address, const char *name)
{
    return has_text(term, address) || (!term->exact && has_text(term, name));
}

static bool in_range(const struct filter *term, int64_t value)
{
    return value >= term->least && value <= term->most;
}

static enum truth judge(const struct filter *filter, const struct inbox_row *row);

static enum truth judge_children(const struct filter *filter, const struct inbox_row *row)
{
    enum truth decisive = filter->kind == FILTER_ALL_OF ? NO : YES;
    enum truth result = YES - decisive;
    for (size_t i = 0; filter->children && i < filter->children->len && result != decisive; i++) {
        enum truth child = judge(filter->children->pdata[i], row);
        result = decisive == NO ? MIN(result, child) : MAX(result, child);
    }
    return result;
}

static enum truth judge_plain(const struct filter *term, const struct inbox_row *row)
{
    switch (term->kind) {
    case FILTER_WORD:
        return truth_of(row->listed, has_text(term, row->subject) ||
                                         has_party(term, row->from_addr, row->from_name));
    case FILTER_FROM:
        return truth_of(row->listed, has_party(term, row->from_addr, row->from_name));
    case FILTER_TO:
        return truth_of(row->listed, has_text(term, row->to));
    case FILTER_SUBJECT:
        return truth_of(row->listed, has_text(term, row->subject));
    case FILTER_LIST:
        return truth_of(row->listed, has_party(term, row->list_id, row->list_name));
    case FILTER_SIZE:
        return truth_of(row->size != POPVIEW_SIZE_UNKNOWN,
                        in_range(term, (int64_t)MIN(row->size, INT64_MAX)));
    case FILTER_DATE:
        return truth_of(row->has_date, in_range(term, row->date));
    case FILTER_IS_READ:
        return truth_of(row->listed || row->seen, row->seen);
    case FILTER_IS_MARKED:
        return truth_of(true, row->marked);
    case FILTER_IS_LIST:
        return truth_of(row->listed, *row->list_id != '\0');
    default:
        return judge_children(term, row);
    }
}

static enum truth judge(const struct filter *filter, const struct inbox_row *row)
{
    enum truth truth = judge_plain(filter, row);
    return filter->negated ? YES - truth : truth;
}

bool filter_matches(const struct filter *filter, const struct inbox_row *row)
{
    return judge(filter, row) == YES;
}
