/* The line editor and the completion of file names. */
#include <glib.h>
#include <glib/gstdio.h>
#include <string.h>

#include "tui/frame/complete.h"
#include "tui/frame/line_edit.h"
#include "tui/suites.h"

static void assert_edited(const char *initial, const char *keys, const char *expected)
{
    g_autofree struct line_edit *line = g_new0(struct line_edit, 1);
    g_auto(GStrv) names = g_strsplit(keys, " ", -1);
    line_edit_set(line, initial);
    for (char **name = names; *name; name++)
        line_edit_press(line, key_parse(*name));
    assert_string_equal(line->text, expected);
    assert_int_equal(line->length, strlen(expected));
}

static void edits_as_a_shell_does(void **state G_GNUC_UNUSED)
{
    assert_edited("bd", "Left c Home a End e", "abcde");
    assert_edited("one two/three", "Ctrl-W", "one two/");
    assert_edited("one two", "Alt-b Ctrl-U", "two");
    assert_edited("one two", "Ctrl-A Alt-f Ctrl-K", "one");
    assert_edited("", "Backspace Delete Left Right Ctrl-W F5", "");
}

static void a_character_goes_whole_with_its_accents(void **state G_GNUC_UNUSED)
{
    assert_edited("中e\xcc\x81", "Backspace", "中");
    assert_edited("e\xcc\x81中", "Home Delete ä", "ä中");
}

static void a_full_line_takes_no_more(void **state G_GNUC_UNUSED)
{
    g_autofree char *full = g_strnfill(LINE_EDIT_CAPACITY - 1, 'x');
    assert_edited(full, "y", full);
}

static void assert_completed(const char *base, const char *typed, const char *expected,
                             const char *expected_choices)
{
    g_autofree char *choices = NULL;
    g_autofree char *path = complete_path(typed, base, &choices);
    assert_string_equal(path, expected);
    assert_string_equal(choices ? choices : "", expected_choices);
}

static void completes_as_far_as_the_names_agree(void **state G_GNUC_UNUSED)
{
    static const char *const folders[] = {"mail-ä", "mail-ö", "other", "other/inner", ".hidden"};
    g_autofree char *base = g_dir_make_tmp(NULL, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = g_build_filename(base, folders[i], NULL);
        assert_int_equal(g_mkdir(path, 0700), 0);
    }
    assert_completed(base, "m", "mail-", "mail-ä/  mail-ö/");
    assert_completed(base, "", "", "mail-ä/  mail-ö/  other/");
    assert_completed(base, "other/", "other/inner/", "");
    assert_completed(base, ".h", ".hidden/", "");
    assert_completed(base, "none/x", "none/x", "");
    for (size_t i = G_N_ELEMENTS(folders); i-- > 0;) {
        g_autofree char *path = g_build_filename(base, folders[i], NULL);
        g_rmdir(path);
    }
    g_rmdir(base);
}

int run_editing_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edits_as_a_shell_does),
        cmocka_unit_test(a_character_goes_whole_with_its_accents),
        cmocka_unit_test(a_full_line_takes_no_more),
        cmocka_unit_test(completes_as_far_as_the_names_agree),
    };
    return cmocka_run_group_tests_name("editing", tests, NULL, NULL);
}
