/* What a drop does by itself as time passes. */
#include "drop/rig.h"
#include "drop/suites.h"

#include <string.h>

static void an_idle_drop_releases_the_lock_and_returns_on_demand(void **state)
{
    (void)state;
    rig_start();
    rig_mark(2, true);
    rig_rest();
    unsigned turns = rig.turns;
    rig_run_for(58 * SECOND);
    assert_int_equal(rig.turns, turns);
    rig_run_for(3 * SECOND);
    assert_int_equal(rig_status()->state, POPVIEW_STATE_RELEASED);
    assert_sent("DELE 2|RSET|QUIT|");
    assert_int_equal(rig_open(1), POPVIEW_OK);
    rig_rest();
    assert_int_equal(world_standing_deletions(), 1);
}

static void new_mail_is_found_every_five_minutes(void **state)
{
    (void)state;
    rig_start();
    rig_mark(2, true);
    world_deliver();
    rig_run_for(298 * SECOND);
    assert_int_equal(rig_status()->count, 5);
    rig_run_for(10 * SECOND);
    assert_int_equal(rig_status()->listed_count, 6);
    assert_int_equal(rig_status()->state, POPVIEW_STATE_RELEASED);
    assert_remaining("123456");
}

static void without_timers_nothing_wakes(void **state)
{
    (void)state;
    rig_new();
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_REFRESH_SECONDS, 0);
    rig_await_state(POPVIEW_STATE_RELEASED);
    rig_rest();
    assert_int_equal(popview_drop_timeout(rig.drop), -1);
}

static void the_login_delay_holds_back_checks_and_keeps_the_connection(void **state)
{
    (void)state;
    world.quirks.user_capabilities = "LOGIN-DELAY 900";
    rig_start();
    popview_drop_refresh(rig.drop);
    rig_run_for(890 * SECOND);
    assert_int_equal(world.connections, 1);
    assert_in_range(rig_status()->refresh_in_ms, 1, 10 * SECOND);
    assert_sent("NOOP|NOOP|");
    rig_run_for(20 * SECOND);
    assert_int_equal(world.connections, 2);
    rig_run_for(880 * SECOND);
    assert_int_equal(world.connections, 2);
}

static void a_cut_is_routine(void **state)
{
    (void)state;
    rig_start();
    popview_id id = rig_id(2);
    rig_mark(2, true);
    world_hang_up();
    rig_await_state(POPVIEW_STATE_WAITING);
    assert_int_equal(rig_status()->error.kind, POPVIEW_ERROR_CLOSED);
    rig_run_for(SECOND);
    assert_int_equal(rig_id(2), id);
    assert_int_equal(world_standing_deletions(), 1);
}

static void retries_back_off_to_a_minute(void **state)
{
    (void)state;
    world.unreachable = true;
    rig_new();
    rig_run_for(62 * SECOND);
    assert_int_equal(world.connections, 6);
    rig_run_for(10 * MINUTE);
    assert_int_equal(world.connections, 16);
    world.unreachable = false;
    popview_drop_refresh(rig.drop);
    rig_run_for(SECOND);
    assert_int_equal(rig_status()->state, POPVIEW_STATE_ONLINE);
}

static void a_silent_server_times_out(void **state)
{
    (void)state;
    popview_server_set_timeout(rig.server, 7);
    rig_new();
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_RECONNECT, 0);
    rig_start();
    wire_fall_silent();
    int64_t began = world.now;
    assert_int_equal(rig_open(1), POPVIEW_ERROR_TIMEOUT);
    assert_int_equal(world.now - began, 7 * SECOND);
    assert_int_equal(rig_status()->state, POPVIEW_STATE_FAILED);
}

static void cancel_large_transfer(void)
{
    world.mails[1].body_lines = 100000;
    world.bytes_per_ms = 125;
    rig_start();
    assert_true(popview_drop_retrieve(rig.drop, rig_id(1), 0, &world));
    rig_await(POPVIEW_EVENT_BODY_DATA);
    popview_drop_cancel(rig.drop, &world);
    assert_int_equal(rig_await(POPVIEW_EVENT_BODY_END), POPVIEW_ERROR_CANCELLED);
}

static void a_cancelled_transfer_is_escaped_by_reconnecting(void **state)
{
    (void)state;
    cancel_large_transfer();
    int64_t began = world.now;
    assert_int_equal(rig_open(2), POPVIEW_OK);
    assert_body_is(2);
    assert_in_range(world.now - began, 0, 2 * SECOND);
}

static void it_is_waited_out_where_a_login_would_cost_marks(void **state)
{
    (void)state;
    world.quirks.no_uidl = true;
    cancel_large_transfer();
    rig_mark(3, true);
    assert_int_equal(rig_open(2), POPVIEW_OK);
    assert_body_is(2);
    assert_int_equal(world.connections, 1);
}

int timer_suite(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(an_idle_drop_releases_the_lock_and_returns_on_demand),
        RIG_TEST(new_mail_is_found_every_five_minutes),
        RIG_TEST(without_timers_nothing_wakes),
        RIG_TEST(the_login_delay_holds_back_checks_and_keeps_the_connection),
        RIG_TEST(a_cut_is_routine),
        RIG_TEST(retries_back_off_to_a_minute),
        RIG_TEST(a_silent_server_times_out),
        RIG_TEST(a_cancelled_transfer_is_escaped_by_reconnecting),
        RIG_TEST(it_is_waited_out_where_a_login_would_cost_marks),
    };

    return cmocka_run_group_tests_name("timer", tests, NULL, NULL);
}
