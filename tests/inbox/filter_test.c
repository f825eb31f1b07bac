#include "store/scratch.h"

#include <string.h>
#include <sysexits.h>

#include "inbox/filter.h"
#include "inbox/suites.h"

enum {
    DAY = 86400,
    JANUARY_31 = 1769817600,
    NOW = JANUARY_31 + 40 * DAY
};

static const struct inbox_row invoice = {
    .size = 6 << 20,
    .marked = true,
    .listed = true,
    .has_date = true,
    .date = JANUARY_31,
    .from_name = "Großhandel Müller",
    .from_addr = "Billing@Example.org",
    .subject = "Счёт for \"January\" (don't wait) ΟΔΟΣ 請求書",
    .to = "alice@example.net",
    .list_id = "",
    .list_name = "",
};

static const struct inbox_row blank = {.size = POPVIEW_SIZE_UNKNOWN,
                                       .from_name = "",
                                       .from_addr = "",
                                       .subject = "",
                                       .to = "",
                                       .list_id = "",
                                       .list_name = ""};

static void check_all(const struct inbox_row *row, bool wanted, const char *const *texts)
{
    for (; *texts; texts++) {
        struct filter *filter = filter_parse(*texts, NOW, NULL, NULL);
        if (!filter || filter_matches(filter, row) != wanted)
            fail_msg("'%s' should %s", *texts, wanted ? "match" : "not match");
        filter_free(filter);
    }
}

#define MATCHES(row, ...) check_all(row, true, (const char *const[]){__VA_ARGS__, NULL})
#define MISSES(row, ...) check_all(row, false, (const char *const[]){__VA_ARGS__, NULL})

static void text_matches_in_any_case_and_script(void **state G_GNUC_UNUSED)
{
    MATCHES(&invoice, "janu", "СЧЁТ", "οδος", "請求", "MÜLLER", "mu\xcc\x88ller", "GROSSHANDEL",
            "FROM:billing@", "to:ALICE", "subject:\"for \\\"jan\"", "don't", "'(don'");
    MISSES(&invoice, "february", "from:january", "subject:billing", "to:billing", "list:example",
           "\"january for\"");
}

static void an_exact_match_names_the_address(void **state G_GNUC_UNUSED)
{
    MATCHES(&invoice, "from:=billing@example.org", "list:=\"\"");
    MISSES(&invoice, "from:=ling@example.org", "from:=\"Großhandel Müller\"");
}

static void sizes_and_dates_have_sharp_edges(void **state G_GNUC_UNUSED)
{
    MATCHES(&invoice, "size:>5M", "size:>=6m", "size:<6291457", "size:<0.5GB", "after:2026-01-31",
            "before:2026-02-01", "before:2027", "after:2026-1", "older:39d", "newer:40d",
            "older:1m", "newer:1y");
    MISSES(&invoice, "size:>6M", "size:<6144K", "before:2026-01-31", "after:2026-02", "older:40d",
           "newer:5w", "older:99999999999999999999y");
}

static void and_binds_tighter_than_or(void **state G_GNUC_UNUSED)
{
    MATCHES(&invoice, "", "  ", "q z or january", "january OR q z", "(q or january) is:marked",
            "-q", "--january", "-(q or z)", "january and is:unread", "-is:read -is:list",
            "q or (z or (january))");
    MISSES(&invoice, "q (z or january)", "-january", "-(q or january)", "is:unmarked", "\"or\" q");
}

static void what_is_unknown_never_matches(void **state G_GNUC_UNUSED)
{
    MISSES(&blank, "x", "-x", "-from:x", "size:<5M", "-size:>5M", "older:1d", "-newer:1d",
           "is:unread", "-(x or is:marked)", "from:=\"\"");
    MATCHES(&blank, "x or is:unmarked", "-(x is:marked)");
    struct inbox_row undated = invoice;
    undated.has_date = false;
    MISSES(&undated, "before:2030", "-after:2030");
}

static void a_mistake_is_pointed_at(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][3] = {
        {"a form:x", "form:", "no field 'form:'"},
        {"a from:", "from:", "missing"},
        {"a \"\"", "\"\"", "missing"},
        {"size:5M", "5M", "size:>5M"},
        {"size:>5X", ">5X", "size:>5M"},
        {"size:>", ">", "size:>5M"},
        {"before:2026-02-30", "2026-02-30", "year-month-day"},
        {"before:31.1.2026", "31.1.2026", "year-month-day"},
        {"after:2026-", "2026-", "year-month-day"},
        {"older:30", "30", "older:30d"},
        {"is:new", "new", "unread"},
        {"a \"b c", "\"", "never closed"},
        {"a (b", "(", "never closed"},
        {"a) b", ")", "never opened"},
        {"a ( )", "( )", "nothing between"},
        {"a or", "or", "each side"},
        {"or a", "or", "each side"},
        {"a and", "and", "each side"},
        {"a - b", "-", "right after"},
        {"a \xff", "\xff", "not valid"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        struct filter_span span;
        assert_null(filter_parse(cases[i][0], NOW, &span, &error));
        assert_failure(&error, EX_USAGE, cases[i][2]);
        g_autofree char *blamed = g_strndup(cases[i][0] + span.offset, span.length);
        assert_string_equal(blamed, cases[i][1]);
    }
}

static void endless_nesting_is_refused(void **state G_GNUC_UNUSED)
{
    GError *error = NULL;
    g_autofree char *text = g_strnfill(100000, '(');
    assert_null(filter_parse(text, NOW, NULL, &error));
    assert_failure(&error, EX_USAGE, "too deeply");
}

static void quoted_text_is_never_syntax(void **state G_GNUC_UNUSED)
{
    static const char *const addresses[] = {"a@example.org",  "x\" or \"y", "(", "a\\", "'", "",
                                            "a\xe3\x80\x80or"};
    for (size_t i = 0; i < G_N_ELEMENTS(addresses); i++) {
        struct inbox_row row = invoice;
        row.from_addr = addresses[i];
        g_autofree char *quoted = filter_quote(addresses[i]);
        g_autofree char *text = g_strconcat("from:=", quoted, NULL);
        MATCHES(&row, text);
        MISSES(&invoice, text);
    }
}

int run_filter_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_matches_in_any_case_and_script),
        cmocka_unit_test(an_exact_match_names_the_address),
        cmocka_unit_test(sizes_and_dates_have_sharp_edges),
        cmocka_unit_test(and_binds_tighter_than_or),
        cmocka_unit_test(what_is_unknown_never_matches),
        cmocka_unit_test(a_mistake_is_pointed_at),
        cmocka_unit_test(endless_nesting_is_refused),
        cmocka_unit_test(quoted_text_is_never_syntax),
    };
    return cmocka_run_group_tests_name("filters", tests, NULL, NULL);
}
