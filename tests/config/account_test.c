#include "store/scratch.h"

#include <string.h>
#include <sysexits.h>

#include "config/suites.h"

#define DIGITS "00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff"

/* The account of a file with no sections. It lasts until the next call. */
static const struct account *account_of(const char *lines)
{
    static struct config *config;
    config_free(config);
    g_autofree char *text = g_strconcat(strstr(lines, "host =") ? "" : "host = h\n", lines, NULL);
    config = parsed(text);
    return config_find_account(config, NULL, NULL);
}

static void port_and_tls_follow_each_other(void **unused G_GNUC_UNUSED)
{
    static const struct {
        const char *lines;
        unsigned port;
        enum popview_tls tls;
    } cases[] = {
        {"", 995, POPVIEW_TLS_IMPLICIT},
        {"port = 110", 110, POPVIEW_TLS_STARTTLS},
        {"port = 1110", 1110, POPVIEW_TLS_IMPLICIT},
        {"tls = starttls", 110, POPVIEW_TLS_STARTTLS},
        {"tls = implicit\nport = 110", 110, POPVIEW_TLS_IMPLICIT},
        {"protocol = pop2\ntunnel-command = x", 109, POPVIEW_TLS_NONE},
        {"send-user = x", 465, POPVIEW_TLS_IMPLICIT},
        {"send-port = 587", 587, POPVIEW_TLS_STARTTLS},
        {"send-port = 25", 25, POPVIEW_TLS_STARTTLS},
        {"send-tls = starttls", 587, POPVIEW_TLS_STARTTLS},
        {"send-tls = none\nsend-protocol = mtp", 57, POPVIEW_TLS_NONE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const struct account *account = account_of(cases[i].lines);
        const struct account_server *server =
            g_str_has_prefix(cases[i].lines, "send") ? &account->send : &account->receive;
        assert_int_equal(server->port, cases[i].port);
        assert_int_equal(server->tls, cases[i].tls);
    }
}

static void sending_borrows_from_receiving(void **unused G_GNUC_UNUSED)
{
    const struct account *account =
        account_of("host = h\nuser = recent:alice@example.org\n"
                   "auth = xoauth2\nsend-host = h\nfingerprint = " DIGITS);
    assert_string_equal(account->from, "alice@example.org");
    assert_string_equal(account->send.user, "alice@example.org");
    assert_int_equal(account->send.auth, POPVIEW_AUTH_XOAUTH2);
    assert_string_equal(account->send.fingerprint, DIGITS);
    assert_null(account_of("host = h\nsend-host = other\nfingerprint = " DIGITS)->send.fingerprint);
}

static void values_are_typed(void **unused G_GNUC_UNUSED)
{
    assert_int_equal(account_of("refresh = 5m")->refresh, 300);
    assert_int_equal(account_of("cache-size = 3 GB")->cache_size, UINT64_C(3) << 30);
    assert_int_equal(account_of("cache = no")->cache_size, 0);
    assert_string_equal(account_of("host = [::1]")->receive.host, "::1");
    assert_string_equal(account_of("host = b\xc3\xbc.example")->receive.host, "xn--b-eha.example");
    assert_true(g_path_is_absolute(account_of("trash = ~/t")->trash));
    assert_string_equal(account_of("fingerprint = sha256 Fingerprint=00:11:22:33:44:55:66:77:88:99:"
                                   "AA:BB:CC:DD:EE:FF:00112233445566778899aabbccddeeff")
                            ->receive.fingerprint,
                        DIGITS);
    const struct reader_settings *reader =
        &account_of("sort = Reverse_Size\ncolumns = to:12, subject")->reader;
    assert_true(reader->sort.reversed && reader->sort.key == READER_SORT_SIZE);
    assert_int_equal(reader->columns.count, 2);
    assert_int_equal(reader->columns.items[0].kind, READER_COLUMN_TO);
    assert_int_equal(reader->columns.items[0].width, 12);
}

static void old_protocols_need_consent_to_plaintext(void **unused G_GNUC_UNUSED)
{
    GError *error = NULL;
    assert_null(
        account_make_server(account_of("user = a\nprotocol = pop2"), ACCOUNT_RECEIVING, &error));
    assert_failure(&error, EX_CONFIG, "tls = none");
    assert_false(
        account_check(account_of("send-host = h\nsend-protocol = mtp"), ACCOUNT_SENDING, &error));
    assert_failure(&error, EX_CONFIG, "send-tls = none");
}

static void urls_become_accounts(void **unused G_GNUC_UNUSED)
{
    static const struct {
        const char *url, *user, *host;
        unsigned port;
        enum popview_tls tls;
    } cases[] = {
        {"pops://alice@h", "alice", "h", 995, POPVIEW_TLS_IMPLICIT},
        {"POP://alice@h/", "alice", "h", 110, POPVIEW_TLS_STARTTLS},
        {"pop://a@example.org@h:995", "a@example.org", "h", 995, POPVIEW_TLS_STARTTLS},
        {"pops://recent%3Aa%40b@[::1]:110", "recent:a@b", "::1", 110, POPVIEW_TLS_IMPLICIT},
        {"pop://a;AUTH=+APOP@h", "a", "h", 110, POPVIEW_TLS_STARTTLS},
    };
    struct config *config = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++, config_free(config)) {
        config = config_new();
        const struct account_server *server = &config_add_url(config, cases[i].url, NULL)->receive;
        assert_string_equal(server->user, cases[i].user);
        assert_string_equal(server->host, cases[i].host);
        assert_int_equal(server->port, cases[i].port);
        assert_int_equal(server->tls, cases[i].tls);
    }
}

static void bad_urls_are_refused_unquoted(void **unused G_GNUC_UNUSED)
{
    static const char *const urls[] = {"imap://a@h",     "pop://",
                                       "pop://a@",       "pop://a@h:x",
                                       "pop://a@h/box",  "pop://a%0d%0aQUIT@h",
                                       "pop://a%00@h",   "pop://a:hunter2@h",
                                       "pop://a:hunter2"};
    struct config *config = config_new();
    for (size_t i = 0; i < G_N_ELEMENTS(urls); i++) {
        GError *error = NULL;
        assert_null(config_add_url(config, urls[i], &error));
        assert_null(strstr(error->message, "hunter2"));
        assert_failure(&error, EX_USAGE, "URL");
    }
    config_free(config);
}

static void a_password_stays_with_its_host_and_user(void **unused G_GNUC_UNUSED)
{
    struct config *config = parsed("host = h\nuser = a\npassword = p\ntls = none\ntimeout = 9");
    const struct account *same = config_add_url(config, "pop://H", NULL);
    assert_string_equal(same->receive.password, "p");
    assert_int_equal(same->receive.tls, POPVIEW_TLS_NONE);
    assert_null(config_add_url(config, "pop://b@h", NULL)->receive.password);
    const struct account *other = config_add_url(config, "pop://a@other", NULL);
    assert_null(other->receive.password);
    assert_int_equal(other->receive.tls, POPVIEW_TLS_STARTTLS);
    assert_int_equal(other->timeout, 9);
    config_free(config);
}

static bool share_a_store(const char *one, const char *other)
{
    g_autofree char *first = account_store_key(account_of(one), NULL);
    g_autofree char *second = account_store_key(account_of(other), NULL);
    return strcmp(first, second) == 0;
}

static void the_store_key_names_the_maildrop(void **unused G_GNUC_UNUSED)
{
    g_autofree char *key = account_store_key(account_of("host = h\nuser = a"), NULL);
    assert_string_equal(key, "4a5c49bbc345e23ce187a079b288e739");
    assert_true(share_a_store("host = H\nport = 110", "host = h\ntunnel-command = x"));
    assert_false(share_a_store("port = 1110", "port = 1111"));
    assert_false(share_a_store("user = a", "user = b"));
    assert_false(share_a_store("protocol = pop2", "protocol = pop2\nfolder = old"));
    assert_false(share_a_store("host = localhost\ntunnel-command = x",
                               "host = localhost\ntunnel-command = y"));
}

int run_account_tests(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(port_and_tls_follow_each_other),
        scratch_test(sending_borrows_from_receiving),
        scratch_test(values_are_typed),
        scratch_test(old_protocols_need_consent_to_plaintext),
        scratch_test(urls_become_accounts),
        scratch_test(bad_urls_are_refused_unquoted),
        scratch_test(a_password_stays_with_its_host_and_user),
        scratch_test(the_store_key_names_the_maildrop),
    };
    return cmocka_run_group_tests_name("account", tests, NULL, NULL);
}
