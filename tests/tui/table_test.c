/* The tables of actions and elements, and what [keys] and [colors] do to them. */
#include <string.h>

#include "config/config.h"
#include "support/failure.h"
#include "tui/frame/keymap.h"
#include "tui/frame/theme.h"
#include "tui/suites.h"
#include "tui/tui.h"

static struct config *parse(const char *text)
{
    struct config *config = config_parse("rc", text, strlen(text), false, NULL);
    assert_non_null(config);
    return config;
}

static struct keymap *keymap_of(const char *text)
{
    struct config *config = parse(text);
    struct keymap *keymap = keymap_new(config->keys, NULL);
    config_free(config);
    assert_non_null(keymap);
    return keymap;
}

static struct theme theme_of(const char *text)
{
    struct config *config = parse(text);
    struct theme theme;
    assert_true(theme_load(&theme, config->colors, NULL));
    config_free(config);
    return theme;
}

static void assert_refused(const char *text, const char *words)
{
    struct config *config = parse(text);
    g_autoptr(GError) error = NULL;
    assert_false(tui_check_config(config, &error));
    assert_int_equal(failure_status(error), EX_CONFIG);
    if (!strstr(error->message, words))
        fail_msg("'%s' lacks '%s'", error->message, words);
    config_free(config);
}

/* A misspelt default, or two rows that claim one key, would show as a difference. */
static void every_default_key_reaches_its_action(void **state G_GNUC_UNUSED)
{
    struct keymap *keymap = keymap_of("");
    size_t count;
    const struct action_row *rows = action_rows(&count);
    for (const struct action_row *row = rows; row < rows + count; row++)
        for (enum context context = 0; context < CONTEXT_COUNT; context++) {
            g_autofree char *names = keymap_all_names(keymap, context, row->action);
            if (action_row_applies(row, context))
                assert_string_equal(names, row->keys);
        }
    keymap_free(keymap);
}

static void actions_and_names_match_one_to_one(void **state G_GNUC_UNUSED)
{
    bool listed[ACTION_COUNT] = {false};
    size_t count;
    const struct action_row *rows = action_rows(&count);
    for (size_t i = 0; i < count; i++) {
        listed[rows[i].action] = true;
        for (size_t j = 0; j < i; j++)
            assert_int_equal(rows[i].action == rows[j].action,
                             strcmp(rows[i].name, rows[j].name) == 0);
    }
    for (enum action action = ACTION_NONE + 1; action < ACTION_COUNT; action++)
        assert_true(listed[action]);
}

static void a_line_replaces_the_defaults_and_takes_keys_over(void **state G_GNUC_UNUSED)
{
    struct keymap *keymap = keymap_of("[keys]\nMark = x  Delete\npager.back = Left\nsave = none\n");
    assert_int_equal(keymap_action(keymap, CONTEXT_LIST, 'x'), ACTION_MARK);
    assert_int_equal(keymap_action(keymap, CONTEXT_PAGER, PRESS_DELETE), ACTION_MARK);
    assert_int_equal(keymap_action(keymap, CONTEXT_LIST, 'd'), ACTION_NONE);
    assert_null(keymap_first_name(keymap, CONTEXT_LIST, ACTION_EXIT));
    assert_int_equal(keymap_action(keymap, CONTEXT_COMPOSE, 'x'), ACTION_DISCARD);
    assert_int_equal(keymap_action(keymap, CONTEXT_PAGER, PRESS_LEFT), ACTION_BACK);
    assert_int_equal(keymap_action(keymap, CONTEXT_PARTS, 'q'), ACTION_BACK);
    assert_int_equal(keymap_action(keymap, CONTEXT_LIST, 's'), ACTION_NONE);
    keymap_free(keymap);
}

static void mistakes_name_the_line_and_the_fix(void **state G_GNUC_UNUSED)
{
    assert_refused("[keys]\n\nunmrak = u\n", "rc:3");
    assert_refused("[keys]\nunmrak = u\n", "'unmark'");
    assert_refused("[keys]\npagr.back = u\n", "'pager.back'");
    assert_refused("[keys]\nmark = Ctrl-\n", "'Ctrl-' is not a key");
    assert_refused("[keys]\nmark = y\nunmark = y\n", "Line 2 already");
    assert_refused("[colors]\ncursr = red\n", "'cursor'");
    assert_refused("[colors]\ncursor = purple\n", "'purple'");
    assert_refused("[colors]\ncursor = red blue\n", "'blue'");
    assert_refused("[colors]\ncursor = 256\n", "'256'");
    assert_refused("[colors]\ncursor = red on\n", "'on'");
}

static void defaults_assume_no_background(void **state G_GNUC_UNUSED)
{
    struct theme theme = theme_of("");
    for (unsigned i = 0; i < THEME_ELEMENTS; i++)
        for (enum theme_palette palette = 0; palette < PALETTE_COUNT; palette++) {
            struct look look = theme_look(&theme, palette, 1U << i);
            if (look.background != LOOK_DEFAULT)
                assert_int_not_equal(look.foreground, LOOK_DEFAULT);
            assert_true(MAX(look.foreground, look.background) < (palette == PALETTE_256 ? 256
                                                                 : palette == PALETTE_8 ? 8
                                                                                        : 0));
            g_autofree char *line = g_strdup_printf("[colors]\n%s = %s\n", theme_element(i)->name,
                                                    theme_element(i)->defaults[palette]);
            theme_of(line);
        }
    assert_string_equal(theme_element((unsigned)g_bit_nth_lsf(STYLE_MATCH, -1))->name, "match");
    assert_string_equal(theme_element((unsigned)g_bit_nth_lsf(STYLE_LINK, -1))->name, "link");
}

static void styles_add_up_and_fall_back(void **state G_GNUC_UNUSED)
{
    struct theme theme =
        theme_of("[colors]\ncursor = Bright-White on 200\nlink = italic brightred\n");
    struct look look = theme_look(&theme, PALETTE_256, STYLE_LINK | STYLE_CURSOR | STYLE_BOLD);
    assert_int_equal(look.foreground, 15);
    assert_int_equal(look.background, 200);
    assert_int_equal(look.attributes, LOOK_BOLD | LOOK_ITALIC);
    assert_int_equal(theme_look(&theme, PALETTE_8, STYLE_LINK).foreground, 1);
    assert_in_range(theme_look(&theme, PALETTE_8, STYLE_CURSOR).background, 0, 7);
    assert_int_equal(theme_look(&theme, PALETTE_NONE, STYLE_CURSOR).attributes, LOOK_REVERSE);
}

int run_table_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_default_key_reaches_its_action),
        cmocka_unit_test(actions_and_names_match_one_to_one),
        cmocka_unit_test(a_line_replaces_the_defaults_and_takes_keys_over),
        cmocka_unit_test(mistakes_name_the_line_and_the_fix),
        cmocka_unit_test(defaults_assume_no_background),
        cmocka_unit_test(styles_add_up_and_fall_back),
    };
    return cmocka_run_group_tests_name("tables", tests, NULL, NULL);
}
