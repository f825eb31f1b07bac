#include "net/suites.h"

#include "base/buffer.h"
#include "base/server.h"

#include <string.h>

static void buffer_keeps_order_in_bounded_memory(void **state)
{
    struct buffer buffer = {0};
    unsigned char written = 0, expected = 0;

    (void)state;
    assert_string_equal(buffer_data(&buffer), "");
    for (size_t round = 0; round < 5000; round++) {
        for (size_t i = 0; i < round % 97; i++, written++)
            assert_true(buffer_append(&buffer, &written, 1));
        for (; buffer_length(&buffer) > round % 31; buffer_consume(&buffer, 1))
            assert_int_equal((unsigned char)*buffer_data(&buffer), expected++);
        assert_int_equal(buffer_data(&buffer)[buffer_length(&buffer)], '\0');
    }
    assert_in_range(buffer.capacity, 1, 512);
    assert_null(buffer_reserve(&buffer, SIZE_MAX));
    buffer_free(&buffer);
}

static void secret_buffer_leaves_nothing_behind(void **state)
{
    struct buffer buffer = {.secret = true};

    (void)state;
    assert_true(buffer_printf(&buffer, "%s-kept", "front"));
    size_t used = buffer.end;
    buffer_consume(&buffer, strlen("front-"));
    assert_string_equal(buffer_data(&buffer), "kept");
    assert_null(memmem(buffer.memory, used, "front", 5));
    buffer_clear(&buffer);
    assert_null(memmem(buffer.memory, used, "kept", 4));
    buffer_free(&buffer);
}

static void error_is_cut_between_characters(void **state)
{
    struct error error;
    char text[3000] = "";

    (void)state;
    for (size_t i = 0; i < 999; i++)
        memcpy(text + 3 * i, "\xE4\xB8\xAD", 4);
    assert_false(error_set(&error, POPVIEW_ERROR_TLS, "x%s", text));
    assert_int_equal(strlen(error.explanation), 1 + 340 * 3);
    error_set_words(&error, "a\0b\r\n", 5);
    assert_string_equal(error_view(&error).server_words, "a b");
    error_set(&error, POPVIEW_ERROR_AUTH, "said %s", error.server_words);
    assert_string_equal(error.explanation, "said a b");
    assert_string_equal(error.server_words, "");
}

static bool reads_as_fingerprint(const char *label, const char *pair, size_t count)
{
    struct popview_server *server = popview_server_new(POPVIEW_POP3);
    unsigned char digest[SERVER_FINGERPRINT_SIZE];
    struct buffer text = {0};

    assert_true(buffer_append_text(&text, label));
    for (size_t i = 0; i < count; i++)
        assert_true(buffer_append_text(&text, pair));
    assert_true(popview_server_set_text(server, POPVIEW_FINGERPRINT, buffer_data(&text)));
    bool read = server_fingerprint(server, digest) && digest[0] == 0xFA && digest[31] == 0xFA;
    buffer_free(&text);
    popview_server_free(server);
    return read;
}

static void fingerprint_takes_the_usual_spellings(void **state)
{
    (void)state;
    assert_true(reads_as_fingerprint("", "fa", 32));
    assert_true(reads_as_fingerprint("", "FA:", 32));
    assert_true(reads_as_fingerprint("", "FA ", 32));
    assert_true(reads_as_fingerprint("SHA-256:", "fA", 32));
    assert_true(reads_as_fingerprint("sha256 Fingerprint=", "FA:", 32));
    assert_false(reads_as_fingerprint("", "fa", 20));
    assert_false(reads_as_fingerprint("", "fa", 33));
    assert_false(reads_as_fingerprint("f", "fa", 31));
    assert_false(reads_as_fingerprint("md5:", "fa", 32));
}

static void settings_are_checked(void **state)
{
    static const struct {
        enum popview_protocol protocol;
        enum popview_auth auth;
        const char *host, *user, *tunnel, *complaint;
        uint16_t port;
    } cases[] = {
        {POPVIEW_POP3, POPVIEW_AUTH_AUTO, "localhost", "a", NULL, NULL, 995},
        {POPVIEW_POP3, POPVIEW_AUTH_EXTERNAL, "localhost", NULL, NULL, NULL, 995},
        {POPVIEW_POP2, POPVIEW_AUTH_AUTO, NULL, "a", "cat", NULL, 109},
        {POPVIEW_SMTP, POPVIEW_AUTH_AUTO, "localhost", NULL, NULL, NULL, 465},
        {POPVIEW_POP3, POPVIEW_AUTH_AUTO, "", "a", NULL, "No server", 995},
        {POPVIEW_POP3, POPVIEW_AUTH_AUTO, "pop://localhost", "a", NULL, "not a host", 995},
        {POPVIEW_POP3, POPVIEW_AUTH_AUTO, "localhost", NULL, NULL, "No user", 995},
        {POPVIEW_POP3, POPVIEW_AUTH_AUTO, "localhost", "a\r\nDELE 1", NULL, "control", 995},
        {POPVIEW_POP3, POPVIEW_AUTH_AUTO, NULL, "a", "cat", "needs a host name", 995},
        {POPVIEW_POP3, POPVIEW_AUTH_NONE, "localhost", "a", NULL, "without a login", 995},
        {POPVIEW_POP2, POPVIEW_AUTH_AUTO, "localhost", "a", NULL, "tls = none", 109},
        {POPVIEW_MTP, POPVIEW_AUTH_AUTO, "localhost", "a", NULL, "send-tls = none", 57},
        {POPVIEW_SMTP, POPVIEW_AUTH_APOP, "localhost", "a", NULL, "reading mail only", 465},
    };

    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct popview_server *server = popview_server_new(cases[i].protocol);
        struct error error = {0};

        popview_server_set_auth(server, cases[i].auth);
        popview_server_set_text(server, POPVIEW_HOST, cases[i].host);
        popview_server_set_text(server, POPVIEW_USER, cases[i].user);
        popview_server_set_text(server, POPVIEW_TUNNEL_COMMAND, cases[i].tunnel);
        assert_int_equal(server_check(server, &error), !cases[i].complaint);
        if (cases[i].complaint)
            assert_non_null(strstr(error.explanation, cases[i].complaint));
        assert_int_equal(server_port(server), cases[i].port);
        popview_server_free(server);
    }
}

int base_suite(void)
{
    const struct CMUnitTest base[] = {
        cmocka_unit_test(buffer_keeps_order_in_bounded_memory),
        cmocka_unit_test(secret_buffer_leaves_nothing_behind),
        cmocka_unit_test(error_is_cut_between_characters),
        cmocka_unit_test(fingerprint_takes_the_usual_spellings),
        cmocka_unit_test(settings_are_checked),
    };

    return cmocka_run_group_tests(base, NULL, NULL);
}
