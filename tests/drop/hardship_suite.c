/* One whole job under every split of the replies, every cut and every failed allocation. */
#include "drop/rig.h"
#include "drop/suites.h"
#include "net/scarcity.h"

#include <string.h>

enum {
    MOST_ATTEMPTS = 5
};

/* Like a person, it tries again when it is told of a failure. */
static void insist(void)
{
    rig_run_for(10 * SECOND);
    if (rig_status()->state == POPVIEW_STATE_FAILED) {
        assert_int_equal(rig_status()->error.kind, POPVIEW_ERROR_MEMORY);
        popview_drop_refresh(rig.drop);
        rig_run_for(10 * SECOND);
    }
}

static void read_and_delete(void)
{
    popview_id newest;
    int attempts = 0;

    insist();
    assert_int_equal(rig_status()->listed_count, 5);
    newest = rig_id(5);
    while (!popview_drop_want(rig.drop, &newest, 1))
        attempts++;
    rig_mark(2, true);
    rig_mark(3, true);
    insist();
    rig_mark(3, false);
    do {
        assert_in_range(attempts++, 0, MOST_ATTEMPTS);
        rig.body.length = 0;
        popview_drop_retrieve(rig.drop, rig_id(2), 0, NULL);
        insist();
    } while (rig.body.length == 0 || rig.errors[POPVIEW_EVENT_BODY_END].kind != POPVIEW_OK);
    assert_body_is(2);
    while (rig_status()->marked_count > 0) {
        assert_in_range(attempts++, 0, MOST_ATTEMPTS);
        assert_true(popview_drop_commit(rig.drop, POPVIEW_THEN_STAY));
        insist();
    }
    assert_remaining("1345");
    assert_int_equal(rig_status()->count, 4);
}

static void begin(void)
{
    popview_drop_free(rig.drop);
    rig.drop = NULL;
    world_reset(5);
    memcpy(world.mails[4].uid, world.mails[2].uid, sizeof world.mails[4].uid);
}

static void replies_may_come_in_pieces_of_any_size(void **state)
{
    (void)state;
    for (size_t piece = 1; piece <= 64; piece++) {
        begin();
        world.largest_read = piece;
        rig_new();
        read_and_delete();
    }
}

static void cut_at_every_byte(int64_t *allowance)
{
    bool was_cut = true;

    for (int64_t byte = 0; was_cut; byte++) {
        begin();
        *allowance = byte;
        rig_new();
        read_and_delete();
        was_cut = *allowance < 0;
    }
}

static void the_replies_may_be_cut_at_any_byte(void **state)
{
    (void)state;
    cut_at_every_byte(&world.cut_down_after);
}

static void the_commands_may_be_cut_at_any_byte(void **state)
{
    (void)state;
    cut_at_every_byte(&world.cut_up_after);
}

static void any_allocation_may_fail(void **state)
{
    const struct popview_identity first = {"uid1", 4, 136, 0};
    unsigned successes = 0;

    (void)state;
    do {
        begin();
        world.largest_read = 7;
        scarcity_begin(successes++);
        while (!rig.drop)
            rig.drop = popview_drop_new(rig.server, rig_on_event, NULL);
        while (!popview_drop_set_password(rig.drop, "tanstaaf"))
            continue;
        popview_drop_remember(rig.drop, &first, 0);
        read_and_delete();
    } while (scarcity_end());
    assert_true(successes > 20);
}

int hardship_suite(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(replies_may_come_in_pieces_of_any_size),
        RIG_TEST(the_replies_may_be_cut_at_any_byte),
        RIG_TEST(the_commands_may_be_cut_at_any_byte),
        RIG_TEST(any_allocation_may_fail),
    };

    return cmocka_run_group_tests_name("hardship", tests, NULL, NULL);
}
