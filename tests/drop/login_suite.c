/* Logging in, and each way in which it can be refused. */
#include "drop/rig.h"
#include "drop/suites.h"

#include <string.h>

static void refuse_login(const char *reply)
{
    world.scripts[0] = (struct script){.command = "AUTH", .reply = reply, .times = 1};
    rig_new();
}

static void the_first_screen_takes_three_flights(void **state)
{
    (void)state;
    rig.screen_rows = 2;
    rig_start();
    assert_string_equal(world.log, "CAPA|AUTH PLAIN AGFsaWNlAHRhbnN0YWFm;CAPA;STAT|"
                                   "LIST;UIDL;TOP 5 40;TOP 4 40;TOP 3 0;TOP 2 0;TOP 1 0|");
    assert_int_equal(rig.counts[POPVIEW_EVENT_PREVIEW], 2);
    assert_int_equal(rig.counts[POPVIEW_EVENT_HEADERS], 3);
    assert_string_equal(rig.head.data, "Subject: 0000001\r\n\r\n");
    assert_string_equal(popview_drop_identity(rig.drop, rig_id(2)).uid, "uid2");
    assert_int_equal(rig_status()->listed_count, 5);
}

static void a_server_without_capa_is_asked_step_by_step(void **state)
{
    (void)state;
    world.quirks.no_capa = true;
    rig_start();
    assert_sent("CAPA|USER alice|PASS tanstaaf|CAPA|STAT|LIST|UIDL|TOP 5 0|TOP 4 0|");
    assert_int_equal(rig_status()->top, POPVIEW_SUPPORTED);
    assert_int_equal(rig_status()->uidl, POPVIEW_SUPPORTED);
    assert_int_equal(rig_status()->pipelining, POPVIEW_UNSUPPORTED);
}

static void what_is_announced_after_login_counts(void **state)
{
    (void)state;
    world.quirks =
        (struct quirks){.more_after_login = true,
                        .capabilities = "EXPIRE 0 USER\r\nLOGIN-DELAY 900 USER\r\nUTF8",
                        .user_capabilities = "EXPIRE 30\r\nLOGIN-DELAY 10\r\nIMPLEMENTATION X"};
    rig_start();
    assert_sent("CAPA|UTF8|AUTH");
    assert_sent("STAT|LIST;UIDL;TOP 5 0;");
    assert_true(rig_status()->utf8);
    assert_int_equal(rig_status()->expire_days, 30);
    assert_int_equal(rig_status()->login_delay, 10);
    assert_string_equal(rig_status()->implementation, "X");
    assert_false(rig_status()->retrieval_may_delete);
}

static void the_trace_shows_no_secret_and_no_mail(void **state)
{
    static const enum popview_auth ways[] = {POPVIEW_AUTH_USER, POPVIEW_AUTH_PLAIN,
                                             POPVIEW_AUTH_APOP};

    (void)state;
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        popview_server_set_auth(rig.server, ways[i]);
        rig_new();
        rig_start();
    }
    assert_non_null(strstr(rig.trace.data, "USER alice\nPASS [hidden]\n"));
    assert_non_null(strstr(rig.trace.data, "AUTH PLAIN [hidden]\n"));
    assert_non_null(strstr(rig.trace.data, "APOP [hidden]\n"));
    assert_non_null(strstr(rig.trace.data, "state: online\n"));
    assert_null(strstr(rig.trace.data, "tanstaaf"));
    assert_null(strstr(rig.trace.data, "Subject"));
}

static void apop_needs_a_well_formed_timestamp(void **state)
{
    (void)state;
    popview_server_set_auth(rig.server, POPVIEW_AUTH_APOP);
    world.scripts[0] = (struct script){.command = "", .reply = "+OK <\xff\x01@example.org>\r\n"};
    rig_new();
    rig_await_state(POPVIEW_STATE_FAILED);
    assert_not_sent("APOP");
}

static void a_long_token_follows_a_bare_plus(void **state)
{
    static char token[5000];

    (void)state;
    memset(token, 't', sizeof token - 1);
    popview_server_set_auth(rig.server, POPVIEW_AUTH_XOAUTH2);
    world.scripts[0] = (struct script){.command = "AUTH", .reply = "+\r\n"};
    world.scripts[1] = (struct script){.command = "dXNlcj1hbGljZQ", .reply = "+OK\r\n"};
    world.scripts[2] = (struct script){.command = "STAT", .reply = "+OK 0 0\r\n"};
    rig_new();
    assert_true(popview_drop_set_password(rig.drop, token));
    rig_start();
    assert_sent("AUTH XOAUTH2|dXNlcj1hbGljZQ");
    assert_true(world.log_length > sizeof token * 4 / 3);
    assert_null(strstr(rig.trace.data, "dXNlcj1"));
}

static void a_server_of_tokens_only_is_not_sent_the_password(void **state)
{
    (void)state;
    world.scripts[0] = (struct script){.command = "CAPA", .reply = "+OK\r\nSASL XOAUTH2\r\n.\r\n"};
    rig_new();
    rig_await_state(POPVIEW_STATE_FAILED);
    assert_int_equal(rig_status()->error.kind, POPVIEW_ERROR_UNSUPPORTED);
    assert_string_equal(world.log, "CAPA|");
}

static void capabilities_are_asked_only_under_tls(void **state)
{
    (void)state;
    popview_server_set_tls(rig.server, POPVIEW_TLS_STARTTLS);
    rig_start();
    assert_memory_equal(world.log, "STLS|CAPA|AUTH", 14);
    assert_true(rig_status()->connection.encrypted);
}

static void stls_fails_closed(void **state)
{
    static const char *const replies[] = {"-ERR What?\r\n", "+OK\r\n+OK\r\nSASL PLAIN\r\n.\r\n"};

    (void)state;
    popview_server_set_tls(rig.server, POPVIEW_TLS_STARTTLS);
    for (size_t i = 0; i < sizeof replies / sizeof *replies; i++) {
        world_clear_log();
        world.scripts[0] = (struct script){.command = "STLS", .reply = replies[i]};
        rig_new();
        rig_await_state(POPVIEW_STATE_FAILED);
        assert_int_equal(rig_status()->error.kind, POPVIEW_ERROR_TLS);
        assert_string_equal(world.log, "STLS|");
    }
}

static void a_refused_password_is_never_tried_again(void **state)
{
    (void)state;
    refuse_login("-ERR Mot de passe erron\xe9\r\n");
    rig_await_state(POPVIEW_STATE_NEEDS_PASSWORD);
    assert_int_equal(rig_status()->error.kind, POPVIEW_ERROR_AUTH);
    assert_string_equal(rig_status()->error.server_words, "Mot de passe erron\xe9");
    popview_drop_refresh(rig.drop);
    rig_run_for(60 * MINUTE);
    assert_int_equal(world.connections, 1);
    assert_true(popview_drop_set_password(rig.drop, "tanstaaf"));
    rig_start();
    assert_int_equal(rig_status()->error.kind, POPVIEW_OK);
}

static void the_prompt_may_outlast_the_connection(void **state)
{
    (void)state;
    rig.drop = popview_drop_new(rig.server, NULL, NULL);
    rig_await_state(POPVIEW_STATE_NEEDS_PASSWORD);
    world_hang_up();
    rig_run_for(10 * MINUTE);
    assert_int_equal(rig_status()->state, POPVIEW_STATE_NEEDS_PASSWORD);
    assert_int_equal(rig_status()->error.kind, POPVIEW_OK);
    assert_true(popview_drop_set_password(rig.drop, "tanstaaf"));
    rig_start();
    assert_int_equal(world.connections, 2);
}

static void a_password_cannot_add_a_command(void **state)
{
    (void)state;
    world.quirks.no_sasl = true;
    rig_new();
    assert_true(popview_drop_set_password(rig.drop, "tanstaaf\r\nDELE 1"));
    rig_await_state(POPVIEW_STATE_NEEDS_PASSWORD);
    assert_string_equal(world.log, "CAPA|");
}

static void passing_refusals_are_retried(void **state)
{
    static const struct {
        const char *reply;
        enum popview_error_kind kind;
    } cases[] = {{"-ERR [IN-USE] Busy\r\n", POPVIEW_ERROR_IN_USE},
                 {"-ERR [LOGIN-DELAY] Wait\r\n", POPVIEW_ERROR_LOGIN_DELAY},
                 {"-ERR [SYS/TEMP] Later\r\n", POPVIEW_ERROR_TEMPORARY}};

    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        refuse_login(cases[i].reply);
        rig_await_state(POPVIEW_STATE_WAITING);
        assert_int_equal(rig_status()->error.kind, cases[i].kind);
        assert_in_range(rig_status()->retry_in_ms, SECOND, MINUTE);
        rig_await_state(POPVIEW_STATE_ONLINE);
    }
}

static void a_permanent_fault_waits_for_the_person(void **state)
{
    (void)state;
    refuse_login("-ERR [SYS/PERM] Broken\r\n");
    rig_await_state(POPVIEW_STATE_FAILED);
    rig_rest();
    assert_int_equal(popview_drop_timeout(rig.drop), -1);
    rig_refresh();
    assert_int_equal(rig_status()->count, 5);
}

static void another_protocol_is_named_as_such(void **state)
{
    (void)state;
    world.scripts[0] = (struct script){.command = "", .reply = "* OK IMAP4rev1 ready\r\n"};
    rig_new();
    rig_await_state(POPVIEW_STATE_FAILED);
    assert_non_null(strstr(rig_status()->error.explanation, "Check the port"));
    assert_string_equal(rig_status()->error.server_words, "* OK IMAP4rev1 ready");
}

int login_suite(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_first_screen_takes_three_flights),
        RIG_TEST(a_server_without_capa_is_asked_step_by_step),
        RIG_TEST(what_is_announced_after_login_counts),
        RIG_TEST(the_trace_shows_no_secret_and_no_mail),
        RIG_TEST(apop_needs_a_well_formed_timestamp),
        RIG_TEST(a_long_token_follows_a_bare_plus),
        RIG_TEST(a_server_of_tokens_only_is_not_sent_the_password),
        RIG_TEST(capabilities_are_asked_only_under_tls),
        RIG_TEST(stls_fails_closed),
        RIG_TEST(a_refused_password_is_never_tried_again),
        RIG_TEST(the_prompt_may_outlast_the_connection),
        RIG_TEST(a_password_cannot_add_a_command),
        RIG_TEST(passing_refusals_are_retried),
        RIG_TEST(a_permanent_fault_waits_for_the_person),
        RIG_TEST(another_protocol_is_named_as_such),
    };

    return cmocka_run_group_tests_name("login", tests, NULL, NULL);
}
