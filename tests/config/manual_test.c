/* Fails when the documents drift from the tables. With --write, brings them up to date. */
#include "store/scratch.h"

#include <string.h>

#include "cli/options.h"
#include "config/sample.h"
#include "tui/manual.h"

static bool writes;

static char *path_of(const char *name)
{
    const char *top = g_getenv("srcdir");
    return g_build_filename(top ? top : "..", "doc", name, NULL);
}

static char *read_document(const char *name)
{
    g_autofree char *path = path_of(name);
    return g_bytes_unref_to_data(scratch_read(path), &(size_t){0});
}

static void expect_document(const char *name, const char *expected)
{
    g_autofree char *path = path_of(name);
    g_autofree char *actual = read_document(name);
    if (strcmp(actual, expected) == 0)
        return;
    if (!writes)
        fail_msg("doc/%s no longer follows from the tables. Run: make update-docs", name);
    assert_true(g_file_set_contents(path, expected, -1, NULL));
}

static void expect_section(const char *name, const char *section, char *(*generate)(void))
{
    g_autofree char *text = read_document(name);
    g_autofree char *opening = g_strdup_printf(".\\\" BEGIN generated %s\n", section);
    g_autofree char *closing = g_strdup_printf(".\\\" END generated %s\n", section);
    const char *start = strstr(text, opening), *end = strstr(text, closing);
    assert_true(start && end > start);
    g_autofree char *body = generate();
    g_autofree char *expected =
        g_strdup_printf("%.*s%s%s%s", (int)(start - text), text, opening, body, end);
    expect_document(name, expected);
}

static void the_manuals_follow_the_tables(void **unused G_GNUC_UNUSED)
{
    expect_section("popview.1", "keys", manual_keys);
    expect_section("popviewrc.5", "settings", sample_manual);
    expect_section("popviewrc.5", "actions", manual_actions);
    expect_section("popviewrc.5", "colors", manual_colors);
}

static void the_sample_follows_the_table(void **unused G_GNUC_UNUSED)
{
    struct account *account = account_new("work");
    assert_true(account_set(account, "host", "pop.example.org", NULL));
    assert_true(account_set(account, "user", "alice", NULL));
    g_autofree char *sample = sample_file(account);
    account_free(account);
    expect_document("popviewrc.sample", sample);
}

static void expect_mention(const char *name, const char *before, const char *word)
{
    g_autofree char *text = read_document(name);
    g_autofree char *pattern = g_strdup_printf("%s%s\\b", before, word);
    if (!g_regex_match_simple(pattern, text, 0, 0))
        fail_msg("doc/%s does not mention %s", name, word);
}

static void every_command_and_option_is_documented_and_completed(void **unused G_GNUC_UNUSED)
{
    for (enum command command = COMMAND_READER + 1; command < COMMANDS; command++) {
        expect_mention("popview.1", "\n\\.SS ", command_rows[command].name);
        expect_mention("popview.bash", "commands='[a-z ]*", command_rows[command].name);
        expect_mention("_popview", "\n +'", command_rows[command].name);
    }
    for (enum option option = 0; option < OPTIONS; option++) {
        expect_mention("popview.1", "\\.TP\n.*\\\\-\\\\-", option_rows[option].name);
        expect_mention("popview.bash", "words\\+?='[a-z -]*--", option_rows[option].name);
        expect_mention("_popview", "--", option_rows[option].name);
    }
}

int main(int argc, char **argv)
{
    writes = argc > 1 && strcmp(argv[1], "--write") == 0;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_manuals_follow_the_tables),
        cmocka_unit_test(the_sample_follows_the_table),
        cmocka_unit_test(every_command_and_option_is_documented_and_completed),
    };
    return cmocka_run_group_tests_name("manuals", tests, NULL, NULL);
}
