/* Servers that bend the protocol, and servers that do not know when to stop. */
#include "drop/rig.h"
#include "drop/suites.h"

#include <string.h>

static void assert_refused_as_too_large(struct script script)
{
    world.scripts[0] = script;
    rig_new();
    rig_await_state(POPVIEW_STATE_FAILED);
    assert_int_equal(rig_status()->error.kind, POPVIEW_ERROR_LIMIT);
}

static void without_top_only_small_rows_on_screen_are_retrieved(void **state)
{
    (void)state;
    world.quirks = (struct quirks){.no_capa = true, .no_top = true, .deletes_retrieved = true};
    world.mails[4].body_lines = 2000;
    rig.screen_rows = 3;
    rig_start();
    assert_int_equal(rig_status()->top, POPVIEW_UNSUPPORTED);
    assert_true(rig_has(5, POPVIEW_LISTED) && rig_has(4, POPVIEW_OVERSIZED) &&
                rig_has(3, POPVIEW_LISTED));
    assert_not_sent("RETR 4");
    assert_not_sent("RETR 2");
    assert_int_equal(rig_open(4), POPVIEW_OK);
    assert_true(rig_has(4, POPVIEW_LISTED));
    rig_mark(3, true);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("1245");
}

static void without_top_all_can_be_listed_on_request(void **state)
{
    (void)state;
    world.quirks.no_top = true;
    rig_new();
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_LIST_BY_RETR, 1);
    rig_start();
    assert_int_equal(rig.counts[POPVIEW_EVENT_HEADERS], 5);
    assert_string_equal(rig.head.data, "Subject: 0000001\r\n\r\n");
}

static void refused_messages_do_not_disprove_top(void **state)
{
    (void)state;
    world.quirks.no_capa = true;
    world.mails[5].refused = world.mails[4].refused = true;
    rig_start();
    assert_int_equal(rig_status()->top, POPVIEW_SUPPORTED);
    assert_true(rig_has(5, POPVIEW_REFUSED) && rig_has(3, POPVIEW_LISTED));
    assert_false(popview_drop_mark(rig.drop, rig_id(5), true));
    assert_int_equal(rig_open(5), POPVIEW_ERROR_REFUSED);
    assert_int_equal(rig_open(3), POPVIEW_OK);
}

static void a_lone_refused_message_is_not_retrieved_unasked(void **state)
{
    (void)state;
    world_reset(1);
    world.mails[1].refused = true;
    rig.screen_rows = 1;
    rig_start();
    assert_true(rig_has(1, POPVIEW_REFUSED));
    assert_not_sent("RETR");
}

static void a_message_that_goes_in_mid_connection_loses_its_mark(void **state)
{
    (void)state;
    rig_start();
    rig_mark(2, true);
    rig_rest();
    world.mails[2].present = false;
    assert_int_equal(rig_open(2), POPVIEW_ERROR_REFUSED);
    rig_rest();
    assert_int_equal(rig_status()->marked_count, 0);
    assert_int_equal(world.connections, 1);
}

static void wrong_sizes_frame_nothing(void **state)
{
    (void)state;
    world.scripts[0] = (struct script){.command = "STAT", .reply = "+OK 5 -1294967296\r\n"};
    world.scripts[1] = (struct script){
        .command = "LIST",
        .reply = "+OK\r\n1 0\r\n2 900000\r\n3 -7\r\n4 99999999999999999999999\r\n.\r\n"};
    rig_start();
    for (unsigned place = 1; place <= 5; place++) {
        assert_int_equal(rig_open(place), POPVIEW_OK);
        assert_body_is(place);
    }
    assert_int_equal(popview_drop_identity(rig.drop, rig_id(4)).size, POPVIEW_SIZE_UNKNOWN);
    assert_int_equal(rig_status()->total_size, 900000);
}

static void numbered_uidl_may_be_missing(void **state)
{
    (void)state;
    world_reset(300);
    world.scripts[0] = (struct script){.command = "UIDL ", .reply = "-ERR No argument allowed\r\n"};
    rig_start();
    assert_string_equal(popview_drop_identity(rig.drop, rig_id(300)).uid, "uid300");
}

static void lost_commands_turn_pipelining_off(void **state)
{
    (void)state;
    world.quirks.loses_pipelined = true;
    int64_t began = world.now;
    rig_new();
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_RECONNECT, 0);
    rig_start();
    assert_true(rig_status()->pipelining_broken);
    assert_int_equal(rig_status()->listed_count, 5);
    assert_in_range(world.now - began, 0, 10 * SECOND);
}

static void a_stall_in_the_first_flight_does_not_slow_a_long_listing(void **state)
{
    (void)state;
    world_reset(2000);
    world.scripts[0] =
        (struct script){.command = "UIDL ", .reply = "", .times = 1, .then_silence = true};
    rig.screen_rows = 20;
    rig_start();
    assert_int_equal(world.logins, 2);
    assert_false(rig_status()->pipelining_broken);
    assert_in_range(world.flights, 1, 200);
}

static void broken_pipelining_gets_only_one_more_trial(void **state)
{
    (void)state;
    world_reset(2000);
    world.quirks.loses_pipelined = true;
    rig_new();
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_PIPELINING_BROKEN, 1);
    rig_start();
    assert_int_equal(world.connections, 2);
    assert_true(rig_status()->pipelining_broken);
    assert_int_equal(rig_status()->listed_count, 2000);
}

static void many_marks_earn_pipelining_another_trial(void **state)
{
    (void)state;
    world_reset(1000);
    rig_start();
    rig_restart(true);
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_PIPELINING_BROKEN, 1);
    rig_start();
    assert_true(rig_status()->pipelining_broken);
    world.flights = 0;
    for (size_t place = 2; place <= 1000; place++)
        rig_mark(place, true);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_int_equal(world_remaining(), 1);
    assert_true(world.mails[1].present);
    assert_false(rig_status()->pipelining_broken);
    assert_in_range(world.flights, 1, 100);
}

static void a_reply_out_of_step_turns_pipelining_off(void **state)
{
    (void)state;
    world_reset(300);
    world.scripts[0] =
        (struct script){.command = "LIST 298", .reply = "+OK 297 136\r\n", .times = 1};
    rig_start();
    assert_true(rig_status()->pipelining_broken);
    assert_not_sent("QUIT");
}

static void a_slow_login_is_not_blamed_on_pipelining(void **state)
{
    (void)state;
    world.scripts[0] =
        (struct script){.command = "STAT", .reply = "", .times = 1, .then_silence = true};
    rig_start();
    assert_false(rig_status()->pipelining_broken);
    assert_sent("CAPA|STAT|LIST;UIDL;");
}

static void top_may_give_more_or_less_than_asked(void **state)
{
    (void)state;
    world.quirks.user_capabilities = "EXPIRE 0";
    world.scripts[0] = (struct script){.command = "TOP 1",
                                       .reply = "+OK\r\nSubject: Sample\r\n\r\nOne line\r\n.\r\n"};
    rig_start();
    assert_string_equal(rig.head.data, "Subject: Sample\r\n\r\n");
    assert_int_equal(rig_open(1), POPVIEW_OK);
    assert_true(rig.last[POPVIEW_EVENT_BODY_END].maybe_short);
    assert_true(popview_drop_retrieve(rig.drop, rig_id(1), POPVIEW_RETRIEVE_FORCE_RETR, NULL));
    assert_int_equal(rig_await(POPVIEW_EVENT_BODY_END), POPVIEW_OK);
    assert_body_is(1);
}

static void an_unstuffed_dot_never_passes_for_the_end(void **state)
{
    (void)state;
    world.quirks.no_stuffing = true;
    world.mails[2].text = "Subject: Sample\r\n\r\nBefore\r\n.\r\nAfter\r\n";
    for (world.largest_read = 0; world.largest_read <= 1; world.largest_read++) {
        rig_new();
        rig_start();
        assert_int_equal(rig_open(2), POPVIEW_ERROR_PROTOCOL);
        assert_int_equal(rig_open(3), POPVIEW_OK);
        assert_body_is(3);
    }
    assert_not_sent("QUIT");
}

static void line_feeds_alone_will_do(void **state)
{
    (void)state;
    world.quirks = (struct quirks){.lf_only = true, .user_capabilities = "EXPIRE 0"};
    world.mails[2].text = "Subject: Sample\r\n\r\n.\r\nText\r\n";
    rig_start();
    assert_int_equal(rig_open(2), POPVIEW_OK);
    assert_string_equal(rig.body.data, "Subject: Sample\n\n.\nText\n");
    assert_false(rig.last[POPVIEW_EVENT_BODY_END].maybe_short);
}

static void a_missing_terminator_gives_partial_text(void **state)
{
    (void)state;
    world.scripts[0] =
        (struct script){.command = "RETR 2", .reply = "+OK\r\nSubject: Sample\r\n\r\nStart"};
    world.scripts[1] =
        (struct script){.command = "TOP 3 40", .reply = "+OK\r\nSubject: 0000003\r\n\r\nStart"};
    rig_start();
    assert_int_equal(rig_open(2), POPVIEW_ERROR_TIMEOUT);
    assert_string_equal(rig.body.data, "Subject: Sample\r\n\r\nStart");
    rig_want(3, 1);
    rig_await(POPVIEW_EVENT_PREVIEW);
    assert_int_equal(rig_open(1), POPVIEW_OK);
}

static void a_message_that_kills_the_connection_is_given_up(void **state)
{
    (void)state;
    world.scripts[0] =
        (struct script){.command = "TOP 3", .reply = "+OK\r\nSubj", .then_close = true};
    world.scripts[1] =
        (struct script){.command = "RETR 1", .reply = "+OK\r\nSubj", .then_close = true};
    rig_start();
    assert_true(rig_has(3, POPVIEW_REFUSED) && rig_has(2, POPVIEW_LISTED));
    assert_int_equal(rig_open(1), POPVIEW_ERROR_CLOSED);
    assert_int_equal(rig.counts[POPVIEW_EVENT_BODY_BEGIN], 3);
}

static void an_end_of_input_after_a_whole_reply_is_harmless(void **state)
{
    (void)state;
    world.scripts[0] =
        (struct script){.command = "RETR", .reply = "+OK\r\nShort\r\n.\r\n", .then_close = true};
    rig_start();
    assert_int_equal(rig_open(1), POPVIEW_OK);
    assert_int_equal(rig.counts[POPVIEW_EVENT_BODY_BEGIN], 1);
}

static void an_empty_maildrop_is_listed(void **state)
{
    (void)state;
    world_reset(0);
    rig_start();
    assert_true(rig_status()->synchronized);
    assert_int_equal(rig.counts[POPVIEW_EVENT_ORDER], 1);
    assert_int_equal(rig_commit(), POPVIEW_OK);
}

static void any_bytes_and_any_line_length_pass(void **state)
{
    static const char with_nul[] = "Subject: a\0b\r\n\r\n\0\r\n";
    static char long_line[3000000];

    (void)state;
    memset(long_line, 'x', sizeof long_line - 3);
    stpcpy(long_line + sizeof long_line - 3, "\r\n");
    world.mails[1].text = with_nul;
    world.mails[1].text_length = sizeof with_nul - 1;
    world.mails[2].text = long_line;
    world.mails[3].text = "Subject: No blank line\r\n";
    rig_start();
    for (unsigned place = 1; place <= 3; place++) {
        assert_true(rig_has(place, POPVIEW_LISTED));
        assert_int_equal(rig_open(place), POPVIEW_OK);
        assert_body_is(place);
    }
}

static void an_empty_message_is_no_copy_but_can_be_deleted(void **state)
{
    (void)state;
    world.mails[4].text = "";
    rig_start();
    assert_int_equal(rig_open(4), POPVIEW_ERROR_REFUSED);
    rig_mark(4, true);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("1235");
}

static void endless_replies_and_absurd_counts_are_refused(void **state)
{
    (void)state;
    assert_refused_as_too_large(
        (struct script){.command = "", .reply = "+OK ", .then_forever = "x"});
    assert_refused_as_too_large(
        (struct script){.command = "CAPA", .reply = "+OK\r\n", .then_forever = "\r\n"});
    assert_refused_as_too_large(
        (struct script){.command = "LIST", .reply = "+OK\r\n", .then_forever = "1 1\r\n"});
    assert_refused_as_too_large(
        (struct script){.command = "UIDL", .reply = "+OK\r\n1 ", .then_forever = "u"});
    assert_refused_as_too_large((struct script){.command = "STAT", .reply = "+OK 2000001 1\r\n"});
    assert_refused_as_too_large((struct script){.command = "STAT", .reply = "+OK 20000 1\r\n"});
    assert_refused_as_too_large(
        (struct script){.command = "STAT", .reply = "+OK 18446744073709551617 1\r\n"});
}

static void endless_headers_spoil_one_row(void **state)
{
    (void)state;
    world.quirks.no_pipelining = true;
    world.scripts[0] =
        (struct script){.command = "TOP 3",
                        .reply = "+OK\r\n",
                        .then_forever = "X-Sample: one more header line, and then one more\r\n"};
    rig_start();
    assert_true(rig_has(3, POPVIEW_REFUSED) && rig_has(2, POPVIEW_LISTED));
}

static void a_million_messages_are_allowed(void **state)
{
    (void)state;
    world_reset(1000000);
    rig.screen_rows = 20;
    rig_new();
    rig_await(POPVIEW_EVENT_PREVIEW);
    assert_int_equal(rig_status()->count, 1000000);
    assert_int_equal(rig_open(1), POPVIEW_OK);
    assert_body_is(1);
}

int odd_server_suite(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(without_top_only_small_rows_on_screen_are_retrieved),
        RIG_TEST(without_top_all_can_be_listed_on_request),
        RIG_TEST(refused_messages_do_not_disprove_top),
        RIG_TEST(a_lone_refused_message_is_not_retrieved_unasked),
        RIG_TEST(a_message_that_goes_in_mid_connection_loses_its_mark),
        RIG_TEST(wrong_sizes_frame_nothing),
        RIG_TEST(numbered_uidl_may_be_missing),
        RIG_TEST(lost_commands_turn_pipelining_off),
        RIG_TEST(a_stall_in_the_first_flight_does_not_slow_a_long_listing),
        RIG_TEST(broken_pipelining_gets_only_one_more_trial),
        RIG_TEST(many_marks_earn_pipelining_another_trial),
        RIG_TEST(a_reply_out_of_step_turns_pipelining_off),
        RIG_TEST(a_slow_login_is_not_blamed_on_pipelining),
        RIG_TEST(top_may_give_more_or_less_than_asked),
        RIG_TEST(an_unstuffed_dot_never_passes_for_the_end),
        RIG_TEST(line_feeds_alone_will_do),
        RIG_TEST(a_missing_terminator_gives_partial_text),
        RIG_TEST(a_message_that_kills_the_connection_is_given_up),
        RIG_TEST(an_end_of_input_after_a_whole_reply_is_harmless),
        RIG_TEST(an_empty_maildrop_is_listed),
        RIG_TEST(any_bytes_and_any_line_length_pass),
        RIG_TEST(an_empty_message_is_no_copy_but_can_be_deleted),
        RIG_TEST(endless_replies_and_absurd_counts_are_refused),
        RIG_TEST(endless_headers_spoil_one_row),
        RIG_TEST(a_million_messages_are_allowed),
    };

    return cmocka_run_group_tests_name("odd server", tests, NULL, NULL);
}
