/* The deletion rules, command by command. */
#include "drop/rig.h"
#include "drop/suites.h"

#include <string.h>

static void start_with_marks(void)
{
    rig_start();
    world_clear_log();
    rig_mark(2, true);
    rig_mark(4, true);
    rig_rest();
}

static void expire_at_once(const char *capabilities)
{
    world.quirks.deletes_retrieved = true;
    world.quirks.user_capabilities = capabilities;
    rig_new();
}

static void close_drop(void)
{
    popview_drop_close(rig.drop);
    rig_await_state(POPVIEW_STATE_CLOSED);
}

static void marks_are_mirrored_and_committed(void **state)
{
    (void)state;
    start_with_marks();
    rig_mark(1, true);
    rig_rest();
    rig_mark(2, false);
    rig_mark(1, false);
    rig_rest();
    assert_true(popview_drop_commit(rig.drop, POPVIEW_THEN_CLOSE));
    assert_false(popview_drop_mark(rig.drop, rig_id(3), true));
    rig_await_state(POPVIEW_STATE_CLOSED);
    assert_string_equal(world.log, "DELE 4;DELE 2|DELE 1|RSET;DELE 4|QUIT|");
    assert_int_equal(rig.last[POPVIEW_EVENT_COMMITTED].count, 1);
    assert_int_equal(rig.last[POPVIEW_EVENT_COMMITTED].size, 136);
    assert_remaining("1235");
}

static void a_marked_message_can_be_opened_and_previewed(void **state)
{
    (void)state;
    start_with_marks();
    assert_int_equal(rig_open(2), POPVIEW_OK);
    assert_body_is(2);
    rig_want(4, 1);
    rig_await(POPVIEW_EVENT_PREVIEW);
    rig_rest();
    assert_sent("|RSET;RETR 2;DELE 4;DELE 2|");
    assert_int_equal(world_standing_deletions(), 2);
}

static void deferred_deletes_wait_for_the_commit(void **state)
{
    (void)state;
    world.quirks.deletes_at_once = true;
    rig_new();
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_DEFER_DELETES, 1);
    start_with_marks();
    rig_mark(2, false);
    rig_refresh();
    assert_not_sent("DELE");
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("1235");
}

static void leaving_resets_first(void **state)
{
    (void)state;
    start_with_marks();
    close_drop();
    assert_string_equal(world.log, "DELE 4;DELE 2|RSET|QUIT|");
    assert_remaining("12345");
}

static void no_reset_goes_out_when_no_dele_stands(void **state)
{
    (void)state;
    rig_start();
    world.mails[2].refused = true;
    rig_mark(2, true);
    rig_run_for(0);
    rig_mark(2, false);
    rig_rest();
    close_drop();
    assert_sent("DELE 2|QUIT|");
}

static void a_refused_reset_is_not_followed_by_quit(void **state)
{
    (void)state;
    start_with_marks();
    world.scripts[0] = (struct script){.command = "RSET", .reply = "-ERR No\r\n"};
    rig_mark(2, false);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_int_equal(world.connections, 2);
    assert_remaining("1235");
}

static void closing_does_not_wait_for_a_silent_server(void **state)
{
    (void)state;
    start_with_marks();
    wire_fall_silent();
    int64_t began = world.now;
    close_drop();
    assert_in_range(world.now - began, 0, 3 * SECOND);
    assert_not_sent("QUIT");
}

static void freeing_commits_nothing_and_the_marks_come_back(void **state)
{
    (void)state;
    start_with_marks();
    rig_restart(true);
    assert_remaining("12345");
    world.mails[1].present = false;
    rig_start();
    assert_sent("LIST;UIDL|TOP 3 0;TOP 1 0|DELE 3;DELE 1|");
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("35");
}

static void a_commit_can_be_withdrawn_until_quit(void **state)
{
    (void)state;
    start_with_marks();
    assert_true(popview_drop_commit(rig.drop, POPVIEW_THEN_CLOSE));
    assert_true(popview_drop_cancel_commit(rig.drop));
    assert_int_equal(rig_await(POPVIEW_EVENT_COMMITTED), POPVIEW_ERROR_CANCELLED);
    rig_rest();
    assert_not_sent("QUIT");
    assert_true(popview_drop_commit(rig.drop, POPVIEW_THEN_CLOSE));
    rig_run_for(0);
    assert_false(popview_drop_cancel_commit(rig.drop));
    assert_true(rig_has(2, POPVIEW_IN_DOUBT));
}

static void a_refused_dele_spares_the_rest_and_is_reported(void **state)
{
    (void)state;
    rig_start();
    world.mails[2].refused = true;
    rig_mark(2, true);
    rig_mark(4, true);
    assert_int_equal(rig_commit(), POPVIEW_ERROR_REFUSED);
    assert_int_equal(rig.last[POPVIEW_EVENT_COMMITTED].count, 1);
    assert_int_equal(rig.last[POPVIEW_EVENT_COMMITTED].kept, 1);
    assert_string_equal(rig.errors[POPVIEW_EVENT_MARK_DROPPED].server_words, "No such message.");
    assert_remaining("1235");
}

static void last_words_cost_no_mark(void **state)
{
    (void)state;
    rig_start();
    world.scripts[0] = (struct script){
        .command = "DELE", .reply = "-ERR Shutting down\r\n", .times = 1, .then_close = true};
    rig_mark(2, true);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("1345");
}

static void commit_in_doubt(struct script quit)
{
    start_with_marks();
    world.scripts[0] = quit;
    assert_int_not_equal(rig_commit(), POPVIEW_OK);
    assert_true(rig.last[POPVIEW_EVENT_COMMITTED].in_doubt);
    assert_int_equal(rig.last[POPVIEW_EVENT_COMMITTED].count, 0);
    assert_int_equal(rig_status()->marked_count, 2);
}

static void a_lost_answer_to_quit_is_settled_at_the_next_login(void **state)
{
    (void)state;
    commit_in_doubt((struct script){.command = "QUIT", .reply = "", .times = 1, .also_obey = true});
    rig_restart(false);
    rig_await(POPVIEW_EVENT_SETTLED);
    assert_int_equal(rig.last[POPVIEW_EVENT_SETTLED].count, 2);
    assert_int_equal(rig.counts[POPVIEW_EVENT_MARK_DROPPED], 0);
}

static void a_refused_quit_keeps_the_marks_and_is_not_repeated(void **state)
{
    (void)state;
    commit_in_doubt(
        (struct script){.command = "QUIT", .reply = "-ERR Not removed\r\n", .times = 1});
    rig_await(POPVIEW_EVENT_SETTLED);
    assert_int_equal(rig.last[POPVIEW_EVENT_SETTLED].kept, 2);
    rig_run_for(20 * MINUTE);
    assert_int_equal(rig_status()->marked_count, 2);
    assert_remaining("12345");
}

static void new_uids_settle_no_doubt(void **state)
{
    (void)state;
    commit_in_doubt(
        (struct script){.command = "QUIT", .reply = "", .times = 1, .then_close = true});
    for (unsigned serial = 1; serial <= 5; serial++)
        world.mails[serial].uid[0] = 'X';
    rig_refresh();
    assert_int_equal(rig.counts[POPVIEW_EVENT_SETTLED], 0);
    assert_int_equal(rig.counts[POPVIEW_EVENT_MARK_DROPPED], 2);
}

static void a_commit_without_a_server_fails_soon(void **state)
{
    (void)state;
    start_with_marks();
    world.unreachable = true;
    world_hang_up();
    rig_run_for(10 * MINUTE);
    int64_t began = world.now;
    assert_int_equal(rig_commit(), POPVIEW_ERROR_CONNECT);
    assert_in_range(world.now - began, 0, SECOND);
    assert_false(rig.last[POPVIEW_EVENT_COMMITTED].in_doubt);
    world.unreachable = false;
    rig_run_for(10 * MINUTE);
    assert_remaining("12345");
}

static void expire_zero_is_read_with_top(void **state)
{
    (void)state;
    expire_at_once("EXPIRE 0");
    start_with_marks();
    assert_true(rig_status()->retrieval_may_delete);
    assert_int_equal(rig_open(1), POPVIEW_OK);
    assert_body_is(1);
    assert_false(rig.last[POPVIEW_EVENT_BODY_END].maybe_short);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_not_sent("RETR");
    assert_remaining("135");
}

static void a_connection_that_retrieved_there_never_quits(void **state)
{
    (void)state;
    expire_at_once("EXPIRE 0");
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_READ_WITH, POPVIEW_READ_RETR);
    rig_start();
    assert_int_equal(rig_open(1), POPVIEW_OK);
    rig_await_state(POPVIEW_STATE_RELEASED);
    assert_int_equal(rig_open(2), POPVIEW_OK);
    close_drop();
    assert_not_sent("QUIT");
}

static int64_t time_fresh_commit(void)
{
    expire_at_once("EXPIRE 0\r\nLOGIN-DELAY 300");
    start_with_marks();
    assert_true(popview_drop_retrieve(rig.drop, rig_id(1), POPVIEW_RETRIEVE_FORCE_RETR, &rig));
    int64_t began = world.now;
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_body_is(1);
    assert_remaining("135");
    return world.now - began;
}

static void the_fresh_connection_is_tried_at_once(void **state)
{
    (void)state;
    assert_in_range(time_fresh_commit(), 0, 2 * SECOND);
    rig_rest();
    assert_int_equal(rig_status()->state, POPVIEW_STATE_RELEASED);
}

static void the_fresh_connection_waits_out_an_enforced_delay(void **state)
{
    (void)state;
    world.quirks.enforced_delay = 300;
    assert_in_range(time_fresh_commit(), 295 * SECOND, 302 * SECOND);
    assert_int_equal(world.connections, 3);
}

static void without_top_or_uidl_a_commit_after_reading_is_refused(void **state)
{
    (void)state;
    world.quirks = (struct quirks){.no_top = true, .no_uidl = true, .deletes_retrieved = true};
    start_with_marks();
    assert_int_equal(rig_open(1), POPVIEW_OK);
    assert_int_equal(rig_commit(), POPVIEW_ERROR_UNSUPPORTED);
    close_drop();
    assert_remaining("12345");
}

int deletion_suite(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(marks_are_mirrored_and_committed),
        RIG_TEST(a_marked_message_can_be_opened_and_previewed),
        RIG_TEST(deferred_deletes_wait_for_the_commit),
        RIG_TEST(leaving_resets_first),
        RIG_TEST(no_reset_goes_out_when_no_dele_stands),
        RIG_TEST(a_refused_reset_is_not_followed_by_quit),
        RIG_TEST(closing_does_not_wait_for_a_silent_server),
        RIG_TEST(freeing_commits_nothing_and_the_marks_come_back),
        RIG_TEST(a_commit_can_be_withdrawn_until_quit),
        RIG_TEST(a_refused_dele_spares_the_rest_and_is_reported),
        RIG_TEST(last_words_cost_no_mark),
        RIG_TEST(a_lost_answer_to_quit_is_settled_at_the_next_login),
        RIG_TEST(a_refused_quit_keeps_the_marks_and_is_not_repeated),
        RIG_TEST(new_uids_settle_no_doubt),
        RIG_TEST(a_commit_without_a_server_fails_soon),
        RIG_TEST(expire_zero_is_read_with_top),
        RIG_TEST(a_connection_that_retrieved_there_never_quits),
        RIG_TEST(the_fresh_connection_is_tried_at_once),
        RIG_TEST(the_fresh_connection_waits_out_an_enforced_delay),
        RIG_TEST(without_top_or_uidl_a_commit_after_reading_is_refused),
    };

    return cmocka_run_group_tests_name("deletion", tests, NULL, NULL);
}
