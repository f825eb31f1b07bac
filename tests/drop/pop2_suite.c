/* POP2, against a server that follows the tables of RFC 937. */
#include "drop/rig.h"
#include "drop/suites.h"
#include "net/scarcity.h"

#include <string.h>

static void use_pop2(void)
{
    popview_server_free(rig.server);
    rig.server = popview_server_new(POPVIEW_POP2);
    assert_true(popview_server_set_text(rig.server, POPVIEW_USER, "alice"));
    popview_server_set_tls(rig.server, POPVIEW_TLS_NONE);
    world.quirks.pop2 = true;
    rig_new();
}

static void start_with_a_mark(void)
{
    use_pop2();
    rig_start();
    rig_mark(2, true);
    rig_rest();
    world_clear_log();
}

static void the_normal_scenario_holds_however_it_is_split(void **state)
{
    (void)state;
    for (size_t piece = 0; piece <= 7; piece++) {
        world_reset(2);
        world.largest_read = piece;
        rig.screen_rows = 1;
        use_pop2();
        rig_start();
        assert_int_equal(rig_open(1), POPVIEW_OK);
        assert_body_is(1);
        rig_mark(2, true);
        assert_true(popview_drop_commit(rig.drop, POPVIEW_THEN_CLOSE));
        rig_await_state(POPVIEW_STATE_CLOSED);
        assert_string_equal(world.log, "HELO alice tanstaaf|READ 2|READ 2|RETR|NACK|READ 1|"
                                       "READ 1|RETR|ACKS|READ 2|RETR|ACKD|READ 2|QUIT|");
        assert_remaining("1");
    }
}

static void arguments_are_quoted(void **state)
{
    (void)state;
    use_pop2();
    assert_true(popview_drop_set_password(rig.drop, "tan st\\aaf"));
    assert_false(popview_drop_select_folder(rig.drop, "x\r\nQUIT"));
    assert_true(popview_drop_select_folder(rig.drop, "old mail"));
    rig_start();
    assert_string_equal(world.log, "HELO alice tan\\ st\\\\aaf|FOLD old\\ mail|READ 1|");
    assert_int_equal(rig_status()->count, 1);
}

static void a_message_is_taken_by_count_alone(void **state)
{
    (void)state;
    use_pop2();
    world.mails[1].text = "Subject: Sample\r\n\r\n..\r\n.\r\n=3\r\nno line end";
    rig_start();
    assert_int_equal(rig_open(1), POPVIEW_OK);
    assert_body_is(1);
}

static void an_empty_mailbox_is_not_read(void **state)
{
    (void)state;
    world_reset(0);
    use_pop2();
    rig_await_state(POPVIEW_STATE_RELEASED);
    assert_string_equal(world.log, "HELO alice tanstaaf|QUIT|");
}

static void a_message_of_size_zero_is_not_retrieved(void **state)
{
    (void)state;
    use_pop2();
    world.mails[2].refused = true;
    rig_start();
    assert_true(rig_has(2, POPVIEW_REFUSED));
    assert_int_equal(rig_open(2), POPVIEW_ERROR_REFUSED);
    assert_not_sent("RETR");
}

static void marks_are_held_and_keep_the_folder_and_the_connection(void **state)
{
    (void)state;
    start_with_a_mark();
    assert_false(popview_drop_select_folder(rig.drop, "other"));
    rig_run_for(20 * MINUTE);
    assert_int_equal(rig_status()->marked_count, 1);
    assert_true(popview_drop_unmark_all(rig.drop));
    assert_true(popview_drop_select_folder(rig.drop, "other"));
    RUN_UNTIL(rig_status()->count == 1);
    assert_string_equal(rig_status()->folder, "other");
    assert_not_sent("ACKD");
    assert_remaining("12345");
}

static void a_cut_drops_the_marks(void **state)
{
    (void)state;
    start_with_a_mark();
    world_hang_up();
    assert_int_equal(rig_await(POPVIEW_EVENT_MARK_DROPPED), POPVIEW_ERROR_UNSUPPORTED);
    rig_start();
    assert_int_equal(rig_status()->count, 5);
}

static void garbage_after_ackd_leaves_a_doubt_and_no_quit(void **state)
{
    (void)state;
    start_with_a_mark();
    world.scripts[0] = (struct script){.command = "ACKD", .reply = "#5\r\n"};
    assert_int_equal(rig_commit(), POPVIEW_ERROR_PROTOCOL);
    assert_true(rig.last[POPVIEW_EVENT_COMMITTED].in_doubt);
    assert_not_sent("QUIT");
}

static void a_folder_is_not_changed_without_memory(void **state)
{
    (void)state;
    use_pop2();
    scarcity_begin(0);
    assert_false(popview_drop_select_folder(rig.drop, "other"));
    assert_true(scarcity_end());
    rig_start();
    assert_not_sent("FOLD");
}

static void a_refused_helo_asks_for_the_password(void **state)
{
    (void)state;
    use_pop2();
    assert_true(popview_drop_set_password(rig.drop, "wrong"));
    rig_await_state(POPVIEW_STATE_NEEDS_PASSWORD);
    assert_int_equal(rig_status()->error.kind, POPVIEW_ERROR_AUTH);
}

static void a_pop3_server_is_not_sent_the_password(void **state)
{
    (void)state;
    use_pop2();
    world.quirks.pop2 = false;
    rig_await_state(POPVIEW_STATE_FAILED);
    assert_string_equal(world.log, "");
}

int pop2_suite(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_normal_scenario_holds_however_it_is_split),
        RIG_TEST(arguments_are_quoted),
        RIG_TEST(a_message_is_taken_by_count_alone),
        RIG_TEST(an_empty_mailbox_is_not_read),
        RIG_TEST(a_message_of_size_zero_is_not_retrieved),
        RIG_TEST(marks_are_held_and_keep_the_folder_and_the_connection),
        RIG_TEST(a_cut_drops_the_marks),
        RIG_TEST(garbage_after_ackd_leaves_a_doubt_and_no_quit),
        RIG_TEST(a_folder_is_not_changed_without_memory),
        RIG_TEST(a_refused_helo_asks_for_the_password),
        RIG_TEST(a_pop3_server_is_not_sent_the_password),
    };

    return cmocka_run_group_tests_name("pop2", tests, NULL, NULL);
}
