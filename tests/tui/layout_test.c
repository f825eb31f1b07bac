/* Scrolling, wrapping, and the columns of the list. */
#include <string.h>

#include "config/account.h"
#include "tui/frame/scroll.h"
#include "tui/mailbox/rows.h"
#include "tui/suites.h"

#define SOME_TIME 1700000000

static void the_cursor_stays_on_screen_whatever_happens(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    struct scroll scroll = {.selects = true};
    for (int step = 0; step < 20000; step++) {
        if (step % 10 == 0) {
            scroll.count = (size_t)g_rand_int_range(random, 1, 60);
            scroll.height = (size_t)g_rand_int_range(random, 1, 30);
        }
        int action = g_rand_int_range(random, ACTION_DOWN, ACTION_LAST + 1);
        assert_true(scroll_move(&scroll, (enum action)action));
        assert_in_range(scroll.cursor, scroll.top, scroll_end(&scroll) - 1);
        assert_int_equal(scroll_end(&scroll) - scroll.top, MIN(scroll.count, scroll.height));
    }
}

static void text_pages_overlap_by_a_line_and_stop_at_the_end(void **state G_GNUC_UNUSED)
{
    struct scroll scroll = {.count = 25, .height = 10};
    scroll_move(&scroll, ACTION_PAGE_DOWN);
    assert_int_equal(scroll.top, 9);
    scroll_move(&scroll, ACTION_PAGE_DOWN);
    assert_int_equal(scroll.top, 15);
    scroll_move(&scroll, ACTION_UP);
    assert_int_equal(scroll.top, 14);
    assert_false(scroll_move(&scroll, ACTION_MARK));
}

static void assert_wrapped(const char *text, int width, const char *expected)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    for (const char *next = text; *next;) {
        const char *row = next;
        g_string_append_len(rows, row, (gssize)wrap_row(row, width, &next));
        g_string_append_c(rows, '|');
    }
    assert_string_equal(rows->str, expected);
}

static void sentences_wrap_at_spaces_or_between_wide_characters(void **state G_GNUC_UNUSED)
{
    assert_wrapped("one two three", 7, "one two|three|");
    assert_wrapped("one\n\ntwo", 20, "one||two|");
    assert_wrapped("a 0123456789", 5, "a|01234|56789|");
    assert_wrapped("a 中文中文中文", 7, "a 中文|中文中|文|");
    assert_wrapped("中文中，文", 6, "中文|中，文|");
    assert_wrapped("中a", 0, "中|a|");
}

static void assert_columns(const char *setting, const char *date_format, int width,
                           const char *expected)
{
    static const char *const names[] = {"mark", "number", "from", "to", "subject", "date", "size"};
    struct account *account = account_new("sample");
    assert_true(account_set(account, "columns", setting, NULL));
    assert_true(account_set(account, "date-format", date_format, NULL));
    struct row_layout layout = rows_lay_out(&account->reader, width, 1234, SOME_TIME);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < layout.columns.count; i++)
        g_string_append_printf(text, "%s%s:%u", i ? " " : "", names[layout.columns.items[i].kind],
                               layout.columns.items[i].width);
    assert_string_equal(text->str, expected);
    account_free(account);
}

static void the_subject_takes_what_is_left(void **state G_GNUC_UNUSED)
{
    assert_columns(NULL, NULL, 80, "mark:1 from:17 subject:37 date:10 size:6");
    assert_columns(NULL, NULL, 200, "mark:1 from:28 subject:146 date:10 size:6");
    assert_columns("number from:30 subject date", "%B", 80, "number:4 from:30 subject:29 date:9");
}

static void a_narrow_window_drops_the_lesser_columns(void **state G_GNUC_UNUSED)
{
    assert_columns(NULL, NULL, 46, "mark:1 from:10 subject:18 date:10");
    assert_columns(NULL, NULL, 20, "mark:1 subject:16");
    assert_columns(NULL, NULL, 1, "mark:1 subject:1");
    assert_columns("size", NULL, 1, "size:6");
}

int run_layout_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cursor_stays_on_screen_whatever_happens),
        cmocka_unit_test(text_pages_overlap_by_a_line_and_stop_at_the_end),
        cmocka_unit_test(sentences_wrap_at_spaces_or_between_wide_characters),
        cmocka_unit_test(the_subject_takes_what_is_left),
        cmocka_unit_test(a_narrow_window_drops_the_lesser_columns),
    };
    return cmocka_run_group_tests_name("layout", tests, NULL, NULL);
}
