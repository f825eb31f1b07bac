/* Safe text, widths, wrapping, the locale and matching. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <locale.h>
#include <string.h>

#include "text/fold.h"
#include "text/locale.h"
#include "text/safe.h"
#include "text/width.h"

#define ACUTE "\u0301"
#define FAMILY "\U0001f468\u200d\U0001f467"
#define FLAG "\U0001f1e9\U0001f1ea"

static int use_utf8(void **state G_GNUC_UNUSED)
{
    return setlocale(LC_CTYPE, "C.UTF-8") ? 0 : -1;
}

static void controls_and_bad_bytes_are_replaced(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"a\033[2Jb\a\b\177", "a\ufffd[2Jb\ufffd\ufffd\ufffd"},
        {"\302\233m \233m", "\ufffdm \ufffdm"},
        {"\300\233 \355\240\200", "\ufffd\ufffd \ufffd\ufffd\ufffd"},
        {"cut \346\227", "cut \ufffd\ufffd"},
        {"one\r\ntwo\tthree\u2028four\302\205", "one two three four "},
        {"\ufeffsoft\u00adly", "softly"},
        {"Grüße 日本 שלום " FAMILY, "Grüße 日本 שלום " FAMILY},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *safe = text_safe_line(cases[i][0], strlen(cases[i][0]));
        assert_string_equal(safe, cases[i][1]);
    }
    g_autofree char *lines = text_safe_lines("a\0\r\nb\rc\td", 9);
    assert_string_equal(lines, "a\nb\nc\td");
}

static void no_character_that_steers_a_terminal_comes_through(void **state G_GNUC_UNUSED)
{
    static const gunichar ranges[][2] = {{0, 0x1f},        {0x7f, 0x9f},     {0x61c, 0x61c},
                                         {0x200e, 0x200f}, {0x2028, 0x202e}, {0x2066, 0x2069}};
    for (size_t i = 0; i < G_N_ELEMENTS(ranges); i++) {
        for (gunichar c = ranges[i][0]; c <= ranges[i][1]; c++) {
            char bytes[6];
            g_autofree char *safe = text_safe_line(bytes, (size_t)g_unichar_to_utf8(c, bytes));
            assert_true(g_strv_contains((const char *[]){"", " ", "\ufffd", NULL}, safe));
        }
    }
}

static void widths_are_the_terminals(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *text;
        size_t width;
    } cases[] = {{"abc", 3},  {"日本語", 6}, {"한글", 4}, {"ｶﾅ", 2}, {"e" ACUTE, 1},
                 {"🙂", 2}, {FLAG, 2},     {FAMILY, 4}, {"ที่", 1},  {"\U0001f44d\U0001f3fd", 2}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_int_equal(text_width(cases[i].text, strlen(cases[i].text)), cases[i].width);
    g_autofree char *shown = text_to_screen(FAMILY, strlen(FAMILY));
    assert_string_equal(shown, "\U0001f468\U0001f467");
}

static void fields_take_exactly_their_columns(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"ab", "ab  "},     {"abcd", "abcd"},        {"abcde", "abc…"},
        {"日本語", "日… "}, {"ab" FLAG "c", "ab… "}, {"abe" ACUTE "cd", "abe" ACUTE "…"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) field = g_string_new(NULL);
        text_append_field(field, cases[i][0], 4);
        assert_string_equal(field->str, cases[i][1]);
    }
}

static void rows_break_between_words_or_characters(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"one two three", "one two "},
        {"one three", "one "},
        {"abcdefghij", "abcdefg"},
        {"  abcdefgh", "  abcde"},
        {"日本語です", "日本語"},
        {"日本語。次", "日本"},
        {"日本「語」", "日本"},
        {"한글 한글한글", "한글 "},
        {"abcdefe" ACUTE "g", "abcdefe" ACUTE},
        {"abcdef" FLAG, "abcdef"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *row =
            g_strndup(cases[i][0], text_wrap(cases[i][0], strlen(cases[i][0]), 7));
        assert_string_equal(row, cases[i][1]);
    }
    assert_int_equal(text_wrap("日本", strlen("日本"), 1), strlen("日"));
}

static void an_ascii_locale_gets_look_alikes_of_known_width(void **state G_GNUC_UNUSED)
{
    assert_non_null(setlocale(LC_CTYPE, "C"));
    const char *text = "Grüße “e" ACUTE "” • ─ 日";
    g_autofree char *local = text_to_locale(text);
    assert_string_equal(local, "Grusse \"e\" * - ?");
    assert_int_equal(text_width(text, strlen(text)), strlen(local));
    g_autofree char *typed = text_from_locale("café");
    assert_string_equal(typed, "café");
}

static void matching_is_blind_to_case_and_composition(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][3] = {
        {"The INVOICE", "invoice", "INVOICE"},      {"Ваш СЧЁТ", "счёт", "СЧЁТ"},
        {"Die Straße", "STRASSE", "Straße"},        {"ΟΔΟΣ", "οδος", "ΟΔΟΣ"},
        {"a cafe" ACUTE "!", "CAFÉ", "cafe" ACUTE}, {"ＡＢＣ会議", "c会", "Ｃ会"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *folded = text_fold(cases[i][1]);
        struct text_match match;
        assert_true(text_find_folded(cases[i][0], strlen(cases[i][0]), folded, &match));
        g_autofree char *found = g_strndup(cases[i][0] + match.offset, match.length);
        assert_string_equal(found, cases[i][2]);
    }
    assert_false(text_find_folded("invoice", 6, "invoice", NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(controls_and_bad_bytes_are_replaced),
        cmocka_unit_test(no_character_that_steers_a_terminal_comes_through),
        cmocka_unit_test(widths_are_the_terminals),
        cmocka_unit_test(fields_take_exactly_their_columns),
        cmocka_unit_test(rows_break_between_words_or_characters),
        cmocka_unit_test_teardown(an_ascii_locale_gets_look_alikes_of_known_width, use_utf8),
        cmocka_unit_test(matching_is_blind_to_case_and_composition),
    };
    return cmocka_run_group_tests(tests, use_utf8, NULL);
}
