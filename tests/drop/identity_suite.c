/* Finding messages again after a login. */
#include "drop/rig.h"
#include "drop/suites.h"

#include <string.h>

static void give_uid(unsigned serial, const char *uid)
{
    strncpy(world.mails[serial].uid, uid, sizeof world.mails[serial].uid - 1);
}

static void assert_mark_dropped(enum popview_error_kind reason)
{
    assert_int_equal(rig.counts[POPVIEW_EVENT_MARK_DROPPED], 1);
    assert_int_equal(rig.errors[POPVIEW_EVENT_MARK_DROPPED].kind, reason);
    assert_int_equal(rig_status()->marked_count, 0);
    assert_int_equal(world_standing_deletions(), 0);
}

static void a_refresh_keeps_ids_and_fetches_only_new_headers(void **state)
{
    (void)state;
    rig_start();
    popview_id third = rig_id(3);
    world.mails[1].present = false;
    world_deliver();
    world_clear_log();
    rig_refresh();
    assert_sent("STAT|LIST;UIDL|TOP 5 0|");
    assert_int_equal(rig_id(2), third);
    assert_int_equal(popview_drop_number(rig.drop, third), 2);
    assert_int_equal(rig.counts[POPVIEW_EVENT_HEADERS], 6);
    assert_int_equal(rig.counts[POPVIEW_EVENT_GONE], 1);
}

static void headers_tell_equal_uids_apart(void **state)
{
    (void)state;
    give_uid(2, "uid1");
    give_uid(3, "uid1");
    rig_start();
    assert_int_equal(rig_status()->count, 5);
    rig_mark(2, true);
    rig_restart(false);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("1345");
}

static void identical_twins_can_be_marked_for_one_login(void **state)
{
    (void)state;
    give_uid(2, "uid1");
    world.mails[2].variant = 1;
    rig_start();
    assert_true(rig_has(1, POPVIEW_AMBIGUOUS));
    rig_mark(1, true);
    rig_run_for(20 * MINUTE);
    assert_int_equal(world.connections, 1);
    rig_refresh();
    assert_mark_dropped(POPVIEW_ERROR_UNSUPPORTED);
    rig_mark(2, true);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("1345");
}

static void the_surviving_twin_does_not_inherit_the_mark(void **state)
{
    (void)state;
    give_uid(2, "uid1");
    world.mails[2].variant = 1;
    rig_start();
    rig_mark(1, true);
    rig_restart(false);
    world.mails[1].present = false;
    rig_start();
    assert_mark_dropped(POPVIEW_ERROR_UNSUPPORTED);
}

static void assert_replaced_after(void (*change)(struct mail *))
{
    rig_start();
    popview_id before = rig_id(2);
    rig_mark(2, true);
    rig_rest();
    change(&world.mails[2]);
    rig_refresh();
    assert_mark_dropped(POPVIEW_ERROR_GONE);
    assert_int_not_equal(rig_id(2), before);
    assert_int_equal(rig_status()->count, 5);
    assert_int_equal(rig_status()->listed_count, 5);
}

static void change_size(struct mail *mail)
{
    mail->body_lines++;
}

static void change_headers(struct mail *mail)
{
    mail->variant = 99;
}

static void change_uid(struct mail *mail)
{
    mail->uid[0] = 'X';
}

static void a_uid_reused_with_another_size_is_another_message(void **state)
{
    (void)state;
    assert_replaced_after(change_size);
}

static void a_uid_reused_with_other_headers_is_another_message(void **state)
{
    (void)state;
    assert_replaced_after(change_headers);
}

static void a_changed_uid_is_another_message(void **state)
{
    (void)state;
    assert_replaced_after(change_uid);
}

static void the_wrong_message_is_never_retrieved(void **state)
{
    (void)state;
    rig_start();
    rig_restart(true);
    change_headers(&world.mails[2]);
    assert_int_equal(rig_open(2), POPVIEW_ERROR_GONE);
    assert_not_sent("RETR");
}

static void the_servers_own_header_fields_change_no_identity(void **state)
{
    (void)state;
    world.mails[2].text = "Subject: Sample\r\n\r\nText\r\n";
    rig_start();
    rig_mark(2, true);
    world.mails[2].text = "Subject: Sample\r\nStatus: O\r\nX-UIDL: uid2\r\n\r\nText\r\n";
    rig_restart(true);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("1345");
}

static void odd_uids_are_opaque_bytes(void **state)
{
    static char listing[4000] = "+OK\r\n1   padded  \r\n2 ../\xe9 x\r\n3\r\n9 late\r\nnoise";
    char *end = listing + strlen(listing);

    (void)state;
    for (int number = '4'; number <= '5'; number++) {
        end = stpcpy(end, number == '4' ? "\r\n4 " : "\r\n5 ");
        memset(end, 'u', 1000);
        end[1000] = (char)number;
        end += 1001;
    }
    stpcpy(end, "\r\n.\r\n");
    world.scripts[0] = (struct script){.command = "UIDL", .reply = listing};
    rig_start();
    assert_string_equal(popview_drop_identity(rig.drop, rig_id(1)).uid, "padded");
    assert_string_equal(popview_drop_identity(rig.drop, rig_id(2)).uid, "../\xe9 x");
    assert_int_equal(popview_drop_identity(rig.drop, rig_id(3)).uid_length, 0);
    assert_int_equal(popview_drop_identity(rig.drop, rig_id(4)).uid_length, 255);
    assert_string_not_equal(popview_drop_identity(rig.drop, rig_id(4)).uid,
                            popview_drop_identity(rig.drop, rig_id(5)).uid);
    rig_mark(4, true);
    rig_restart(true);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("1235");
}

static void one_uid_for_every_message_still_lists_them_all(void **state)
{
    (void)state;
    world_reset(600);
    for (unsigned serial = 1; serial <= 600; serial++)
        give_uid(serial, "same");
    rig_start();
    rig_refresh();
    assert_int_equal(rig_status()->count, 600);
    assert_int_equal(rig_status()->listed_count, 600);
}

static void without_uidl_marks_last_one_connection(void **state)
{
    (void)state;
    world.quirks.no_uidl = true;
    world.scripts[0] = (struct script){.command = "LAST", .reply = "+OK 2\r\n"};
    rig_start();
    assert_true(rig_has(2, POPVIEW_ACCESSED) && !rig_has(3, POPVIEW_ACCESSED));
    popview_id third = rig_id(3);
    rig_mark(2, true);
    rig_run_for(20 * MINUTE);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("1345");

    rig_await(POPVIEW_EVENT_ORDER);
    rig_start();
    assert_int_equal(rig_id(2), third);
    rig_mark(2, true);
    rig_refresh();
    assert_mark_dropped(POPVIEW_ERROR_UNSUPPORTED);
}

static void headers_alone_do_not_carry_a_row_to_the_next_login(void **state)
{
    (void)state;
    world.quirks.no_uidl = true;
    world.scripts[0] = (struct script){.command = "LIST", .reply = "-ERR Not now\r\n", .times = 1};
    rig_start();
    rig_refresh();
    assert_int_equal(rig.counts[POPVIEW_EVENT_GONE], 5);
    assert_int_equal(rig_status()->listed_count, 5);
}

static void one_refusal_of_uidl_costs_no_mark(void **state)
{
    (void)state;
    rig_start();
    rig_mark(2, true);
    world.scripts[0] = (struct script){.command = "UIDL", .reply = "-ERR Busy\r\n", .times = 1};
    rig_restart(true);
    assert_int_equal(rig_commit(), POPVIEW_OK);
    assert_remaining("1345");
}

static void an_interrupted_listing_resumes_with_the_same_rows(void **state)
{
    (void)state;
    world_reset(2000);
    world.cut_down_after = 60000;
    rig_start();
    assert_int_equal(world.connections, 2);
    assert_int_equal(rig.counts[POPVIEW_EVENT_HEADERS], 2000);
    assert_int_equal(rig.counts[POPVIEW_EVENT_GONE], 0);
    assert_int_equal(rig_id(2000), 1999);
}

int identity_suite(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_refresh_keeps_ids_and_fetches_only_new_headers),
        RIG_TEST(headers_tell_equal_uids_apart),
        RIG_TEST(identical_twins_can_be_marked_for_one_login),
        RIG_TEST(the_surviving_twin_does_not_inherit_the_mark),
        RIG_TEST(a_uid_reused_with_another_size_is_another_message),
        RIG_TEST(a_uid_reused_with_other_headers_is_another_message),
        RIG_TEST(a_changed_uid_is_another_message),
        RIG_TEST(the_wrong_message_is_never_retrieved),
        RIG_TEST(the_servers_own_header_fields_change_no_identity),
        RIG_TEST(odd_uids_are_opaque_bytes),
        RIG_TEST(one_uid_for_every_message_still_lists_them_all),
        RIG_TEST(without_uidl_marks_last_one_connection),
        RIG_TEST(headers_alone_do_not_carry_a_row_to_the_next_login),
        RIG_TEST(one_refusal_of_uidl_costs_no_mark),
        RIG_TEST(an_interrupted_listing_resumes_with_the_same_rows),
    };

    return cmocka_run_group_tests_name("identity", tests, NULL, NULL);
}
