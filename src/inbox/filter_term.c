/* The fields of the filter language and their values. */
#include <string.h>

#include "base/i18n.h"
#include "inbox/filter_tree.h"
#include "support/failure.h"
#include "text/fold.h"

#define DIGITS "0123456789"
/* Leaves room to add or subtract a date without overflow. */
#define LARGEST_AMOUNT 1e18

struct unit {
    const char *name;
    double factor;
};

static const struct unit size_units[] = {
    {"", 1},        {"b", 1},        {"k", 0x1p10}, {"kb", 0x1p10}, {"kib", 0x1p10}, {"m", 0x1p20},
    {"mb", 0x1p20}, {"mib", 0x1p20}, {"g", 0x1p30}, {"gb", 0x1p30}, {"gib", 0x1p30}, {NULL, 0}};

static const struct unit age_units[] = {{"h", 3600},       {"d", 86400},       {"w", 7 * 86400},
                                        {"m", 30 * 86400}, {"y", 365 * 86400}, {NULL, 0}};

static bool read_amount(const char *text, const struct unit *units, int64_t *amount)
{
    size_t length = strspn(text, DIGITS);
    if (length > 0 && text[length] == '.' && g_ascii_isdigit(text[length + 1]))
        length += 1 + strspn(text + length + 1, DIGITS);
    for (; length > 0 && units->name; units++) {
        if (g_ascii_strcasecmp(text + length, units->name) == 0) {
            double exact = g_ascii_strtod(text, NULL) * units->factor;
            *amount = (int64_t)MIN(exact, LARGEST_AMOUNT);
            return true;
        }
    }
    return false;
}

static bool read_size(struct filter *term, const char *value, GError **error)
{
    char relation = value[0];
    bool inclusive = relation != '\0' && value[1] == '=';
    int64_t size;
    if (term->exact || (relation != '>' && relation != '<') ||
        !read_amount(value + 1 + inclusive, size_units, &size))
        return failure_set(error, EX_USAGE, _("Write a size as in size:>5M or size:<100K."));
    if (relation == '>')
        term->least = size + !inclusive;
    else
        term->most = size - !inclusive;
    return true;
}

/* The start of that day, month or year in the local zone. */
static bool read_date(const char *value, int64_t *seconds, GError **error)
{
    int parts[] = {0, 1, 1};
    const char *next = value;
    for (size_t i = 0; i < G_N_ELEMENTS(parts) && (i == 0 || *next == '-'); i++) {
        const char *digits = next + (i > 0);
        size_t length = strspn(digits, DIGITS);
        if (i == 0 ? length != 4 : length < 1 || length > 2)
            break;
        parts[i] = (int)g_ascii_strtoll(digits, NULL, 10);
        next = digits + length;
    }
    g_autoptr(GDateTime) start =
        *next ? NULL : g_date_time_new_local(parts[0], parts[1], parts[2], 0, 0, 0);
    if (!start)
        return failure_set(error, EX_USAGE,
                           _("Write a date as year-month-day, as in before:2026-01-31."));
    *seconds = g_date_time_to_unix(start);
    return true;
}

static bool read_age(const char *value, int64_t now, int64_t *seconds, GError **error)
{
    int64_t age;
    if (!read_amount(value, age_units, &age))
        return failure_set(error, EX_USAGE,
                           _("Write an age as a number and h, d, w, m or y, as in older:30d."));
    *seconds = now - age;
    return true;
}

static bool read_moment(struct filter *term, const char *field, const char *value, int64_t now,
                        GError **error)
{
    bool before = strcmp(field, "before") == 0;
    int64_t moment = 0;
    if (!(before || strcmp(field, "after") == 0 ? read_date(value, &moment, error)
                                                : read_age(value, now, &moment, error)))
        return false;
    if (before || strcmp(field, "older") == 0)
        term->most = moment - 1;
    else
        term->least = moment;
    return true;
}

static bool read_state(struct filter *term, const char *value, GError **error)
{
    static const struct {
        const char *name;
        enum filter_kind kind;
        bool opposite;
    } states[] = {{"read", FILTER_IS_READ, false},
                  {"unread", FILTER_IS_READ, true},
                  {"marked", FILTER_IS_MARKED, false},
                  {"unmarked", FILTER_IS_MARKED, true},
                  {"list", FILTER_IS_LIST, false}};
    for (size_t i = 0; i < G_N_ELEMENTS(states); i++) {
        if (g_ascii_strcasecmp(value, states[i].name) == 0) {
            term->kind = states[i].kind;
            term->negated ^= states[i].opposite;
            return true;
        }
    }
    return failure_set(error, EX_USAGE,
                       _("After is: write read, unread, marked, unmarked or list."));
}

/* An empty text would match everything, which is never what a deletion means. */
static bool read_text(struct filter *term, const char *value, GError **error)
{
    term->text = text_fold(value);
    return *term->text || term->exact ||
           failure_set(error, EX_USAGE, _("The text to look for is missing."));
}

static bool find_field(const char *field, enum filter_kind *kind)
{
    static const struct {
        const char *name;
        enum filter_kind kind;
    } fields[] = {{"from", FILTER_FROM},  {"to", FILTER_TO},      {"subject", FILTER_SUBJECT},
                  {"list", FILTER_LIST},  {"size", FILTER_SIZE},  {"before", FILTER_DATE},
                  {"after", FILTER_DATE}, {"older", FILTER_DATE}, {"newer", FILTER_DATE},
                  {"is", FILTER_IS_READ}};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        *kind = fields[i].kind;
        if (strcmp(field, fields[i].name) == 0)
            return true;
    }
    return false;
}

bool filter_read_term(struct filter *term, const char *field, const char *value, int64_t now,
                      bool *field_is_wrong, GError **error)
{
    term->kind = FILTER_WORD;
    term->least = INT64_MIN;
    term->most = INT64_MAX;
    if (!field)
        return read_text(term, value, error);
    *field_is_wrong = !find_field(field, &term->kind);
    if (*field_is_wrong)
        return failure_set(error, EX_USAGE,
                           _("There is no field '%s:'. Use from: to: subject: list: size: before: "
                             "after: older: newer: or is:, or put the text in quotes."),
                           field);
    switch (term->kind) {
    case FILTER_SIZE:
        return read_size(term, value, error);
    case FILTER_DATE:
        return read_moment(term, field, value, now, error);
    case FILTER_IS_READ:
        return read_state(term, value, error);
    default:
        return read_text(term, value, error);
    }
}
