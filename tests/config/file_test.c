#include "store/scratch.h"

#include <string.h>
#include <sysexits.h>

#include "config/sample.h"
#include "config/settings.h"
#include "config/suites.h"

#define SECRET "hunter2"
#define PASSWORD "p\xc3\xa4 #;=\"x\" "

static const char clean[] = "timeout = 7\n[account work]\nhost = pop.example.org\n"
                            "password = " PASSWORD "\nread-with = top\n";

static void assert_reads_clean(const char *bytes, size_t length)
{
    GError *error = NULL;
    struct config *config = config_parse("/etc/rc", bytes, length, false, &error);
    assert_string_equal(error ? error->message : "", "");
    const struct account *account = config_find_account(config, "work", NULL);
    assert_non_null(account);
    assert_int_equal(account->timeout, 7);
    assert_string_equal(account->receive.host, "pop.example.org");
    assert_string_equal(account->receive.password, PASSWORD);
    assert_int_equal(account->read_with, POPVIEW_READ_TOP);
    config_free(config);
}

static void every_way_of_saving_reads_alike(void **unused G_GNUC_UNUSED)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    static const char *const line_ends[] = {"\n", "\r\n", "\r", "\r\r\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(encodings) * G_N_ELEMENTS(line_ends) * 2; i++) {
        g_autoptr(GString) text = g_string_new(i % 2 ? "\xef\xbb\xbf" : "");
        g_string_append(text, clean);
        g_string_replace(text, "\n", line_ends[i / 2 % 4], 0);
        size_t length;
        g_autofree char *bytes =
            g_convert(text->str, -1, encodings[i / 8], "UTF-8", NULL, &length, NULL);
        assert_reads_clean(bytes, length);
    }
}

static void every_way_of_typing_reads_alike(void **unused G_GNUC_UNUSED)
{
    static const char text[] = "# caf\xe9\n  ; note\n\tTIMEOUT\t=\t7s \t\n\n"
                               "\xef\xbb\xbf [ Account \"Work\" ] # mine\n"
                               "\xc2\xa0Host\xc2\xa0=\xc2\xa0pop.example.org\xc2\xa0\n"
                               "PassWord=" PASSWORD "\nREAD_WITH = Top\nread-with = Top";
    assert_reads_clean(text, strlen(text));
}

static void mistakes_name_the_line_the_cause_and_the_fix(void **unused G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"\n\nhots = x", "/etc/rc:3: Unknown setting 'hots'. Did you mean 'host'?"},
        {"#\r\npasword = " SECRET, "/etc/rc:2: Unknown setting 'pasword'. Did you mean 'password'"},
        {"username = x", "Did you mean 'user'"},
        {"Server = x", "Did you mean 'host'"},
        {"password = x\nfrobnicate = 1", ":2: Unknown setting 'frobnicate'. 'man popviewrc'"},
        {"password " SECRET, "Write 'password = VALUE'"},
        {"password: " SECRET "=x", "Write 'password = VALUE'"},
        {SECRET, "This line is no setting"},
        {SECRET "==", "This line is no setting"},
        {"password =\n" SECRET "=x", ":2: This line is no setting"},
        {"[keys]\npassword = " SECRET, "belongs to an account"},
        {"password = a\npassword = " SECRET, "already set on line 1"},
        {"host = pop://a:" SECRET "@b", "Give only a name"},
        {"host = pop.example.org:995", "The port and the user"},
        {"host = \"pop.example.org\"", "Remove the quotes"},
        {"port = 995 # usual", "comment on a line of its own"},
        {"port = 0", "1 to 65535"},
        {"port = 65536", "1 to 65535"},
        {"port = -1", "1 to 65535"},
        {"port = 18446744073709552611", "1 to 65535"},
        {"timeout = 0", "at least 1"},
        {"refresh = 1.5", "whole seconds"},
        {"cache-size = 100", "with a unit"},
        {"tls = startls", "Did you mean 'starttls'?"},
        {"tls = yes", "implicit, starttls, none."},
        {"auth = none", "The choices are"},
        {"mouse = maybe", "'yes' or 'no'"},
        {"sort = reverse-sise", "Did you mean 'size'?"},
        {"columns = from from", "only once"},
        {"columns = from:0", "1 to 500"},
        {"columns = ,", "at least one"},
        {"fingerprint = AB:CD", "64 hex digits"},
        {"charset = klingon", "iconv -l"},
        {"date-format = YYYY-MM-DD", "strftime"},
        {"from = Alice", "Give an address"},
        {"trash = $HOME/trash", "start it with ~/"},
        {"from = J\xfc <j@example.org>", "Save the file as UTF-8"},
        {"user = a\x1b[2J", "control character"},
        {"[acount work]", "Did you mean 'account'?"},
        {"[work]", "Write [account NAME]"},
        {"[account]", "has no name"},
        {"[account a", "closing"},
        {"[account a] host = b", "line of its own"},
        {"[keys a]", "takes no name"},
        {"[account a]\n[account A]", ":2: There is already an account 'A', at /etc/rc:1"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        config_free(config_parse("/etc/rc", cases[i][0], strlen(cases[i][0]), false, &error));
        assert_null(strstr(error ? error->message : "", SECRET));
        assert_failure(&error, EX_CONFIG, cases[i][1]);
    }
}

static void accounts_inherit_and_override(void **unused G_GNUC_UNUSED)
{
    struct config *config = parsed("password = shared\nmouse = on\nca-file = ca.pem\n"
                                   "[account a]\n"
                                   "[keys]\nPager_Back = q  Left \n[colours]\ncursor =\n"
                                   "[account b]\nmouse =\npassword-command = true\n");
    const struct account *a = config_find_account(config, NULL, NULL);
    const struct account *b = config_find_account(config, "b", NULL);
    assert_string_equal(a->receive.password, "shared");
    assert_string_equal(a->receive.ca_file, "/etc/ca.pem");
    assert_true(a->reader.mouse && !b->reader.mouse);
    assert_null(b->receive.password);
    const struct config_entry *key = &g_array_index(config->keys, struct config_entry, 0);
    assert_string_equal(key->name, "pager-back");
    assert_string_equal(key->value, "q  Left");
    assert_int_equal(config->colors->len, 1);

    GError *error = NULL;
    config_entry_fail(key, &error, "%s", "No.");
    assert_failure(&error, EX_CONFIG, "/etc/rc:6: No.");
    assert_null(config_find_account(config, "other", &error));
    assert_failure(&error, EX_CONFIG, "The accounts are: a, b.");
    assert_false(account_check(b, ACCOUNT_RECEIVING, &error));
    assert_failure(&error, EX_CONFIG,
                   "/etc/rc:9: Account 'b' cannot read mail. It names no server");
    config_free(config);
}

static void key_names_may_name_a_screen(void **unused G_GNUC_UNUSED)
{
    struct config *config = parsed("[keys]\npager.back = =\xc2\xa0#\n");
    const struct config_entry *key = &g_array_index(config->keys, struct config_entry, 0);
    assert_string_equal(key->name, "pager.back");
    assert_string_equal(key->value, "= #");
    config_free(config);
}

static void files_that_cannot_be_used_are_refused(void **unused G_GNUC_UNUSED)
{
    struct config *config = config_load(NULL, NULL);
    assert_false(config->found);
    config_free(config);
    GError *error = NULL;
    assert_null(config_load("missing", &error));
    assert_failure(&error, EX_NOINPUT, "missing: No such file");
    assert_null(config_load(".", &error));
    assert_failure(&error, EX_CONFIG, "Is a directory");
    assert_null(config_load("/dev/zero", &error));
    assert_failure(&error, EX_CONFIG, "too large");
    assert_null(config_parse("rc", "\177ELF\2\1\0\0", 8, false, &error));
    assert_failure(&error, EX_CONFIG, "not a text file");
    scratch_write(".popviewrc", "host = a\nsend-password = " SECRET, 0640);
    assert_null(config_load(NULL, &error));
    assert_failure(&error, EX_CONFIG, "chmod 600");
}

static void every_line_of_the_sample_can_be_switched_on(void **unused G_GNUC_UNUSED)
{
    struct account *blank = account_new("work");
    g_autofree char *sample = sample_file(blank);
    account_free(blank);
    g_autoptr(GString) text = g_string_new(sample);
    g_autofree char *digits = g_strnfill(64, 'a');
    g_string_replace(text, "SHA256", digits, 0);
    for (size_t i = 0; i < settings_count; i++) {
        g_autofree char *line = g_strdup_printf("\n#%s = ", settings[i].name);
        g_autofree char *active = g_strdup_printf("\n%s = ", settings[i].name);
        assert_int_equal(g_string_replace(text, line, active, 0), 1);
    }
    struct config *config = parsed(text->str);
    const struct account *account = config_find_account(config, NULL, NULL);
    g_autofree char *written = sample_file(account);
    struct config *again = parsed(written);
    for (size_t i = 0; i < settings_count; i++) {
        assert_non_null(account->given[i]);
        assert_string_equal(account->given[i], config_find_account(again, NULL, NULL)->given[i]);
    }
    config_free(again);
    config_free(config);
}

int run_file_tests(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(every_way_of_saving_reads_alike),
        scratch_test(every_way_of_typing_reads_alike),
        scratch_test(mistakes_name_the_line_the_cause_and_the_fix),
        scratch_test(accounts_inherit_and_override),
        scratch_test(key_names_may_name_a_screen),
        scratch_test(files_that_cannot_be_used_are_refused),
        scratch_test(every_line_of_the_sample_can_be_switched_on),
    };
    return cmocka_run_group_tests_name("file", tests, NULL, NULL);
}
