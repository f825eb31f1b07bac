#include "store/scratch.h"

#include <sysexits.h>

#include "config/netrc.h"
#include "config/password.h"
#include "config/suites.h"
#include "support/secret.h"

static const char netrc[] = "# machine h login a password commented\n"
                            "macdef init\nmachine h login a password macro\n\n"
                            "machine other login a password machine\n"
                            "machine H\r\n\tlogin b\r\n\tpassword #back\\slash\r\n"
                            "machine h password \"two \\\"words\\\"\" login a\n"
                            "default login c password fallback\n";

static void assert_netrc(const char *host, const char *user, const char *password)
{
    struct netrc_entry entry = netrc_find(host, user);
    assert_string_equal(entry.password ? entry.password : "(none)", password);
    netrc_entry_clear(&entry);
}

static void netrc_entries_are_found_by_host_and_user(void **unused G_GNUC_UNUSED)
{
    assert_netrc("h", "a", "(none)");
    scratch_write(".netrc", netrc, 0600);
    assert_netrc("h", "a", "two \"words\"");
    assert_netrc("h", NULL, "#back\\slash");
    assert_netrc("other", "a", "machine");
    assert_netrc("unlisted", "c", "fallback");
    assert_netrc("unlisted", "a", "(none)");
    assert_netrc("unlisted", NULL, "(none)");
}

static char *get(const char *lines, enum account_side side, GError **error)
{
    struct config *config = parsed(lines);
    char *password = NULL;
    bool succeeded = password_get(config_find_account(config, NULL, NULL), side, &password, error);
    config_free(config);
    assert_int_equal(succeeded, *error == NULL);
    return password;
}

static void assert_password(const char *lines, enum account_side side, const char *expected)
{
    GError *error = NULL;
    char *password = get(lines, side, &error);
    assert_null(error);
    assert_string_equal(password ? password : "(none)", expected);
    secret_free(password);
}

static void sources_are_tried_in_order(void **unused G_GNUC_UNUSED)
{
    scratch_write(".netrc", "machine h login a password n machine s login a password sn", 0600);
    assert_password("host=h\nuser=a\npassword=p\npassword-command=false", ACCOUNT_RECEIVING, "p");
    assert_password("host=h\nuser=a\npassword-command=printf ' c \\r\\nmore'", ACCOUNT_RECEIVING,
                    " c ");
    assert_password("host=h\nuser=a", ACCOUNT_RECEIVING, "n");
    assert_password("host=h\nuser=b", ACCOUNT_RECEIVING, "(none)");
    assert_password("host=h\nuser=a\nauth=external", ACCOUNT_RECEIVING, "(none)");
    assert_password("user=a\npassword=p\nsend-host=s", ACCOUNT_SENDING, "sn");
    assert_password("user=a\npassword=p\nsend-host=t", ACCOUNT_SENDING, "p");
    assert_password("user=a\npassword=p\nsend-host=t\nsend-user=b", ACCOUNT_SENDING, "(none)");
}

static void failures_say_what_to_do(void **unused G_GNUC_UNUSED)
{
    GError *error = NULL;
    assert_null(get("host=h\npassword-command=echo p; exit 3", ACCOUNT_RECEIVING, &error));
    assert_failure(&error, EX_UNAVAILABLE, "status 3");
    assert_null(get("host=h\npassword-command=echo", ACCOUNT_RECEIVING, &error));
    assert_failure(&error, EX_CONFIG, "printed nothing");
    scratch_write(".netrc", netrc, 0644);
    assert_null(get("host=h\nuser=a", ACCOUNT_RECEIVING, &error));
    assert_failure(&error, EX_CONFIG, "chmod 600");
}

int run_password_tests(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(netrc_entries_are_found_by_host_and_user),
        scratch_test(sources_are_tried_in_order),
        scratch_test(failures_say_what_to_do),
    };
    return cmocka_run_group_tests_name("password", tests, NULL, NULL);
}
