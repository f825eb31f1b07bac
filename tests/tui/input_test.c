#include <glib.h>
#include <string.h>

#include "tui/frame/input.h"
#include "tui/suites.h"

static void append_keys(struct input *input, int64_t now, GString *names)
{
    struct keystroke stroke;
    while (input_next(input, now, &stroke))
        g_string_append_printf(names, "%s%s%s", names->len ? " " : "",
                               stroke.pasted ? "pasted:" : "", key_name(stroke.key).text);
}

/* Checks the keys that bytes give, with a split at every place. */
static void assert_keys(const char *bytes, const char *expected)
{
    size_t length = strlen(bytes);
    for (size_t split = 0; split <= length; split++) {
        struct input input = {0};
        g_autoptr(GString) names = g_string_new(NULL);
        input_add(&input, bytes, split, 1);
        append_keys(&input, 1, names);
        input_add(&input, bytes + split, length - split, 2);
        append_keys(&input, 2, names);
        append_keys(&input, 1000, names);
        assert_string_equal(names->str, expected);
        assert_int_equal(input_timeout(&input, 1000), -1);
    }
}

static void reads_the_keys_of_common_terminals(void **state G_GNUC_UNUSED)
{
    assert_keys("j \r\n\t\x7f\b\a", "j Space Enter Enter Tab Backspace Backspace Ctrl-G");
    assert_keys("\033[A\033OB\033[C\033OD", "Up Down Right Left");
    assert_keys("\033[H\033OH\033[1~\033[7~\033[F\033[4~\033[8~",
                "Home Home Home Home End End End");
    assert_keys("\033[5~\033[6~\033[3~\033[Z\033OM", "PgUp PgDn Delete Shift-Tab Enter");
    assert_keys("\033OP\033[[A\033[15~\033[24~", "F1 F1 F5 F12");
    assert_keys("\033v\033\033[A\033", "Alt-v Esc Up Esc");
    assert_keys("ä中", "ä 中");
}

static void unknown_sequences_give_no_letters(void **state G_GNUC_UNUSED)
{
    assert_keys("\033[1;5Dj", "Left j");
    assert_keys("\033[?62;4c\033[I\033[99~\033[3$\033[?1;2$y\033[27;5;100uj", "j");
    assert_keys("\033[<0;3;4m\033[M#ddj", "j");
    assert_keys("\xffj\xe4j\033[1\rj\033[1;", "j j Enter j");
}

static void pasted_text_is_told_apart(void **state G_GNUC_UNUSED)
{
    assert_keys("j\033[200~dq\r\033[201~k", "j pasted:d pasted:q pasted:Enter k");
}

static void a_paste_without_an_end_does_not_lock_the_keys(void **state G_GNUC_UNUSED)
{
    struct input input = {0};
    g_autoptr(GString) names = g_string_new(NULL);
    input_add(&input, "\033[200~d", 7, 1);
    append_keys(&input, 1, names);
    input_add(&input, "q", 1, 60000);
    append_keys(&input, 60000, names);
    assert_string_equal(names->str, "pasted:d q");
}

static void escape_is_quick_yet_a_late_sequence_stays_whole(void **state G_GNUC_UNUSED)
{
    struct input input = {0};
    g_autoptr(GString) names = g_string_new(NULL);
    input_add(&input, "\033", 1, 1000);
    assert_in_range(input_timeout(&input, 1000), 1, 30);
    append_keys(&input, 1030, names);
    input_add(&input, "[D", 2, 1300);
    append_keys(&input, 1300, names);
    assert_string_equal(names->str, "Esc Left");
}

static void reads_both_kinds_of_mouse_report(void **state G_GNUC_UNUSED)
{
    static const char reports[] = "\033[<0;12;7M\033[M ,'\033[<65;1;1M";
    struct input input = {0};
    struct keystroke stroke;
    input_add(&input, reports, strlen(reports), 1);
    for (int i = 0; i < 2; i++) {
        assert_true(input_next(&input, 1, &stroke));
        assert_int_equal(stroke.key, PRESS_CLICK);
        assert_int_equal(stroke.x, 11);
        assert_int_equal(stroke.y, 6);
    }
    assert_true(input_next(&input, 1, &stroke));
    assert_int_equal(stroke.key, PRESS_WHEEL_DOWN);
}

static void random_bytes_never_clog_the_buffer(void **state G_GNUC_UNUSED)
{
    static const char alphabet[] = "\033\033[[O<;0129M~$d\xe4\xb8\x80";
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    struct input input = {0};
    struct keystroke stroke;
    for (int64_t now = 0; now < 200000; now++) {
        input_add(&input, &alphabet[g_rand_int_range(random, 0, sizeof alphabet)], 1, now);
        while (input_next(&input, now, &stroke))
            assert_int_not_equal(stroke.key, PRESS_NONE);
        assert_true(input.length < 100);
    }
}

static void names_of_keys_are_read_in_any_spelling(void **state G_GNUC_UNUSED)
{
    static const char *const spellings[][2] = {
        {"d", "d"},          {"D", "D"},          {"^", "^"},           {"F", "F"},
        {"ü", "ü"},          {"RETURN", "Enter"}, {"ctrl-g", "Ctrl-G"}, {"^G", "Ctrl-G"},
        {"C-x", "Ctrl-X"},   {"Ctrl-J", "Enter"}, {"M-V", "Alt-V"},     {"f12", "F12"},
        {"pagedown", "PgDn"}};
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++)
        assert_string_equal(key_name(key_parse(spellings[i][0])).text, spellings[i][1]);
    static const char *const mistakes[] = {"",    "dd",    "Ctrl-",  "Ctrl-1", "F0",
                                           "F13", "Alt-O", "Alt-Up", "\xff",   "\a"};
    for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++)
        assert_int_equal(key_parse(mistakes[i]), PRESS_NONE);
}

int run_input_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_the_keys_of_common_terminals),
        cmocka_unit_test(unknown_sequences_give_no_letters),
        cmocka_unit_test(pasted_text_is_told_apart),
        cmocka_unit_test(a_paste_without_an_end_does_not_lock_the_keys),
        cmocka_unit_test(escape_is_quick_yet_a_late_sequence_stays_whole),
        cmocka_unit_test(reads_both_kinds_of_mouse_report),
        cmocka_unit_test(random_bytes_never_clog_the_buffer),
        cmocka_unit_test(names_of_keys_are_read_in_any_spelling),
    };
    return cmocka_run_group_tests_name("input", tests, NULL, NULL);
}
