/* Round trips and the use of the link, counted on the simulated clock. */
#include "drop/rig.h"
#include "drop/suites.h"

#include <string.h>

enum {
    ROWS = 36,
    HEADER_SIZE = 2600,
    ROUNDING_MS = 5,
    /* The greeting, CAPA and the login. */
    LOGIN_TRIPS = 3
};

static void make_link(unsigned messages, int round_trip, double megabits)
{
    world_reset(messages);
    world.quirks.header_padding = HEADER_SIZE / 52;
    world.round_trip = round_trip;
    world.bytes_per_ms = megabits * 125;
    rig.screen_rows = ROWS;
    rig_new();
}

static int64_t transfer_time(double bytes)
{
    return (int64_t)(bytes / world.bytes_per_ms);
}

static void await_previews(unsigned count)
{
    unsigned goal = rig.counts[POPVIEW_EVENT_PREVIEW] + count;

    RUN_UNTIL(rig.counts[POPVIEW_EVENT_PREVIEW] >= goal);
}

static void assert_within(int64_t began, int round_trips, double bytes)
{
    assert_in_range(world.now - began, 0,
                    (int64_t)round_trips * world.round_trip + transfer_time(bytes) + ROUNDING_MS);
}

static void assert_stays_responsive(int round_trip, double megabits)
{
    make_link(100000, round_trip, megabits);
    int64_t began = world.now;
    await_previews(ROWS);
    assert_within(began, LOGIN_TRIPS + 1, (ROWS + 1) * (HEADER_SIZE + 200));

    world.mails[100000].body_lines = 150;
    for (size_t place = 1; place < 2000; place += 100) {
        rig_run_for(3 * (int64_t)round_trip + (int64_t)place / 10);
        began = world.now;
        assert_int_equal(rig_open(100000), POPVIEW_OK);
        assert_within(began, 3, megabits < 10 ? 10000 : 0);
        rig_run_for(2 * (int64_t)round_trip);
        began = world.now;
        rig_want(place, ROWS);
        await_previews(ROWS);
        assert_within(began, 3, megabits < 10 ? ROWS * (HEADER_SIZE + 200) : 0);
    }
    assert_true(rig_status()->listing);
}

static void opens_and_jumps_overtake_the_listing(void **state)
{
    (void)state;
    assert_stays_responsive(50, 50);
}

static void they_do_on_a_slow_link_too(void **state)
{
    (void)state;
    assert_stays_responsive(300, 1);
}

static void the_listing_fills_the_link(void **state)
{
    (void)state;
    for (unsigned messages = 1000; messages <= 10000; messages *= 10) {
        make_link(messages, 50, 50);
        int64_t began = world.now;
        RUN_UNTIL(!rig_status()->listing);
        assert_within(began, LOGIN_TRIPS + 2, messages * (HEADER_SIZE + 50));
    }
}

static void without_pipelining_a_row_costs_one_round_trip(void **state)
{
    (void)state;
    make_link(10000, 50, 0);
    world.quirks.no_pipelining = true;
    rig_await(POPVIEW_EVENT_ORDER);
    int64_t began = world.now;
    await_previews(ROWS);
    assert_int_equal(world.now - began, ROWS * 50);
}

static void many_marks_are_bound_by_the_link(void **state)
{
    (void)state;
    make_link(10000, 50, 50);
    rig_start();
    int64_t began = world.now;
    for (size_t place = 1; place <= 10000; place++)
        rig_mark(place, true);
    rig_run_for(100);
    rig_mark(5000, false);
    rig_mark(9999, false);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_within(began, 8, 0);
    assert_int_equal(world_remaining(), 2);
}

static void a_warm_start_shows_arrivals_first_and_opens_any_row_early(void **state)
{
    (void)state;
    make_link(20000, 50, 50);
    rig_start();
    rig_restart(true);
    for (unsigned serial = 100; serial < 20000; serial += 1000)
        world.mails[serial].present = false;
    world_deliver();
    unsigned headers = rig.counts[POPVIEW_EVENT_HEADERS];
    int64_t began = world.now;
    rig_await(POPVIEW_EVENT_ORDER);
    assert_within(began, LOGIN_TRIPS + 1, 20000);
    assert_int_equal(popview_drop_number(rig.drop, rig_id(20001)), 19981);

    assert_int_equal(rig_open(777), POPVIEW_OK);
    assert_body_is(777);
    assert_false(rig_status()->synchronized);
    rig_start();
    assert_int_equal(rig.counts[POPVIEW_EVENT_HEADERS], headers + 1);
    assert_int_equal(rig_status()->count, 19981);
}

static void a_subcommand_gets_identities_and_a_message_without_a_listing(void **state)
{
    (void)state;
    make_link(1000, 50, 50);
    rig.screen_rows = 0;
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_LIST_ALL, 0);
    rig_await(POPVIEW_EVENT_ORDER);
    int64_t began = world.now;
    assert_int_equal(rig_open(7), POPVIEW_OK);
    assert_within(began, 3, 0);
    rig_start();
    assert_int_equal(rig.counts[POPVIEW_EVENT_HEADERS], 1);
    assert_string_equal(popview_drop_identity(rig.drop, rig_id(1)).uid, "uid1");
}

static void bulk_transfers_fill_the_link_and_yield_to_an_open(void **state)
{
    (void)state;
    make_link(3000, 50, 50);
    rig_start();
    int64_t began = world.now;
    for (size_t place = 1; place <= 3000; place++)
        assert_true(popview_drop_retrieve(rig.drop, rig_id(place), POPVIEW_RETRIEVE_BULK, NULL));
    rig_run_for(300);
    int64_t pressed = world.now;
    assert_true(popview_drop_retrieve(rig.drop, rig_id(3000), 0, &world));
    RUN_UNTIL(rig.last[POPVIEW_EVENT_BODY_BEGIN].tag == &world ||
              rig.counts[POPVIEW_EVENT_BODY_END] > 1000);
    assert_within(pressed, 3, 0);
    RUN_UNTIL(rig.counts[POPVIEW_EVENT_BODY_END] == 3001);
    assert_within(began, 3, 3001 * (HEADER_SIZE + 200));
}

int schedule_suite(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(opens_and_jumps_overtake_the_listing),
        RIG_TEST(they_do_on_a_slow_link_too),
        RIG_TEST(the_listing_fills_the_link),
        RIG_TEST(without_pipelining_a_row_costs_one_round_trip),
        RIG_TEST(many_marks_are_bound_by_the_link),
        RIG_TEST(a_warm_start_shows_arrivals_first_and_opens_any_row_early),
        RIG_TEST(a_subcommand_gets_identities_and_a_message_without_a_listing),
        RIG_TEST(bulk_transfers_fill_the_link_and_yield_to_an_open),
    };

    return cmocka_run_group_tests_name("schedule", tests, NULL, NULL);
}
