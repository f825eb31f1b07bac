/* The list, fed with the engine's events by hand: the inbox is never processed, so never online. */
#include "store/scratch.h"

#include <string.h>

#include "config/account.h"
#include "inbox/core.h"
#include "inbox/filter.h"
#include "inbox/groups.h"
#include "inbox/marks.h"
#include "inbox/suites.h"

static struct account *account;
static struct inbox *inbox;

static void open_inbox(enum inbox_mode mode)
{
    inbox = inbox_open(account, mode, NULL);
    inbox_start(inbox);
    list_set_viewport(inbox, (struct list_viewport){.height = 5});
}

static int set_up(void **state)
{
    int status = scratch_enter(state);
    account = account_new("test");
    account_set_url(account, "pops://alice@localhost", NULL);
    open_inbox(INBOX_READER);
    return status;
}

static int tear_down(void **state)
{
    inbox_free(inbox);
    account_free(account);
    return scratch_leave(state);
}

static void settle(void)
{
    inbox->order_changed = true;
    events_conclude(inbox);
}

static popview_id arrive(uint64_t size)
{
    g_autofree char *uid = g_uuid_string_random();
    return popview_drop_remember(inbox->drop, &(struct popview_identity){uid, strlen(uid), size, 1},
                                 0);
}

static void describe(popview_id id, const char *headers)
{
    events_receive(inbox, &(struct popview_event){POPVIEW_EVENT_HEADERS, id, .data = headers,
                                                  .length = strlen(headers)});
}

/* A message is known by its subject, which also makes its Message-ID. */
static popview_id add(const char *subject, uint64_t size, const char *more_headers)
{
    g_autofree char *headers =
        g_strdup_printf("Subject: %s\nMessage-ID: <%s@x>\n%s\n\n", subject, subject, more_headers);
    popview_id id = arrive(size);
    describe(id, headers);
    settle();
    return id;
}

/* Each subject, after one dot for each level of its thread and before + if it is folded. */
static void assert_list(const char *wanted)
{
    g_autoptr(GString) shown = g_string_new(NULL);
    for (size_t i = 0; i < list_count(inbox); i++) {
        struct list_thread thread = list_thread_at(inbox, i);
        struct inbox_row row = inbox_row(inbox, list_id_at(inbox, i));
        assert_int_equal(list_position_of(inbox, row.id), i);
        g_string_append_printf(shown, "%s%.*s%s%s%s", i ? " " : "", (int)thread.depth, "........",
                               row.listed ? row.subject : "?", thread.folded ? "+" : "",
                               row.marked ? "*" : "");
    }
    assert_string_equal(shown->str, wanted);
}

static void sort_by(enum list_sort sort, bool reversed)
{
    list_set_order(inbox, (struct list_order){sort, reversed, false});
}

static void narrow(const char *text)
{
    list_set_filter(inbox, filter_parse(text, 0, NULL, NULL));
}

static void each_sort_puts_unknown_rows_last(void **state G_GNUC_UNUSED)
{
    add("b", 30, "From: Zoo <a@x>\nDate: 1 Jan 2020 00:00 +0000");
    add("Re: Ä", 10, "From: m@x\nDate: 1 Jan 1969 00:00 +0000");
    arrive(POPVIEW_SIZE_UNKNOWN);
    add("C", 20, "From: Éclair <z@x>\nDate: 1 Jan 2021 00:00 +0000");
    assert_list("C ? Re: Ä b");
    sort_by(LIST_SORT_ARRIVAL, true);
    assert_list("b Re: Ä ? C");
    sort_by(LIST_SORT_DATE, false);
    assert_list("C b Re: Ä ?");
    sort_by(LIST_SORT_SIZE, true);
    assert_list("Re: Ä C b ?");
    sort_by(LIST_SORT_SENDER, false);
    assert_list("C Re: Ä b ?");
    sort_by(LIST_SORT_SUBJECT, false);
    assert_list("Re: Ä b C ?");
}

static void merging_rows_equals_sorting_them(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    sort_by(LIST_SORT_SUBJECT, false);
    for (int i = 0; i < 500; i++)
        arrive(1);
    settle();
    for (int i = 0; i < 900; i++) {
        g_autofree char *headers =
            g_strdup_printf("Subject: long prefix %d\n\n", g_rand_int_range(random, 0, 200));
        describe((popview_id)g_rand_int_range(random, 0, 500), headers);
        if (i % 37 == 0)
            settle();
    }
    settle();
    g_autoptr(GArray) merged = list_matches(inbox);
    sort_by(LIST_SORT_SIZE, false);
    sort_by(LIST_SORT_SUBJECT, false);
    g_autoptr(GArray) sorted = list_matches(inbox);
    assert_int_equal(merged->len, 500);
    assert_memory_equal(merged->data, sorted->data, 500 * sizeof(popview_id));
}

static void threads_nest_and_fold(void **state G_GNUC_UNUSED)
{
    add("early", 1, "In-Reply-To: <a@x>");
    add("a", 1, "");
    add("orphan1", 1, "References: <lost@x>");
    add("orphan2", 1, "References: <lost@x> <also-lost@x>");
    add("b", 1, "References: <a@x>");
    add("alone", 1, "");
    add("c", 1, "References: <a@x> <early@x>");
    list_set_order(inbox, (struct list_order){.threads = true});
    assert_list("a .early ..c .b alone orphan1 .orphan2");
    assert_int_equal(list_thread_at(inbox, 0).replies, 3);
    list_toggle_fold(inbox, 2);
    assert_list("a+ alone orphan1 .orphan2");
    list_fold_all(inbox, true);
    assert_list("a+ alone orphan1+");
    g_autoptr(GArray) matches = list_matches(inbox);
    assert_int_equal(matches->len, 7);
}

static void circular_references_hide_nothing(void **state G_GNUC_UNUSED)
{
    add("a", 1, "In-Reply-To: <b@x>");
    add("b", 1, "In-Reply-To: <a@x>");
    add("self", 1, "In-Reply-To: <self@x>");
    list_set_order(inbox, (struct list_order){.threads = true});
    assert_list("self b .a");
}

static void the_cursor_keeps_its_message(void **state G_GNUC_UNUSED)
{
    popview_id first = add("a", 1, "");
    add("b", 1, "");
    assert_int_equal(list_viewport(inbox).cursor, 0);
    list_set_viewport(inbox, (struct list_viewport){.height = 5, .cursor = 1});
    for (int i = 0; i < 9; i++) {
        add("c", 1, "");
        struct list_viewport viewport = list_viewport(inbox);
        assert_int_equal(list_id_at(inbox, viewport.cursor), first);
        assert_in_range(viewport.cursor, viewport.top, viewport.top + 4);
    }
}

static void a_row_is_matched_only_once_it_shows(void **state G_GNUC_UNUSED)
{
    popview_id kept = add("offer", 1, "");
    popview_id late = arrive(1);
    settle();
    narrow("offer is:unmarked");
    describe(late, "Subject: offer2\n\n");
    g_autoptr(GArray) matches = list_matches(inbox);
    assert_int_equal(matches->len, 1);
    marks_set(inbox, &kept, 1, true);
    settle();
    assert_list("offer2 offer*");
}

static void marking_is_undone_step_by_step(void **state G_GNUC_UNUSED)
{
    const popview_id ids[] = {add("a", 1, ""), add("b", 1, ""), add("c", 1, "")};
    assert_int_equal(marks_set(inbox, &ids[1], 1, true), 1);
    assert_int_equal(marks_set(inbox, ids, 3, true), 2);
    assert_int_equal(marks_clear(inbox), 3);
    assert_int_equal(marks_undo(inbox, NULL), 3);
    assert_list("c* b* a*");
    assert_int_equal(marks_undo(inbox, NULL), 2);
    assert_list("c b* a");
    assert_int_equal(marks_undo(inbox, NULL), 1);
    assert_int_equal(marks_undo(inbox, NULL), 0);
}

static void a_subcommand_sees_marks_but_holds_none(void **state G_GNUC_UNUSED)
{
    popview_id marked = add("a", 1, "");
    marks_set(inbox, &marked, 1, true);
    marks_set_seen(inbox, add("b", 1, ""), true);
    inbox_free(inbox);
    open_inbox(INBOX_BATCH_HEADERS);
    assert_list("b a*");
    assert_int_equal(inbox_status(inbox)->marked_count, 0);
    inbox_free(inbox);
    open_inbox(INBOX_READER);
    assert_list("b a*");
    assert_int_equal(inbox_status(inbox)->marked_count, 1);
    assert_int_equal(inbox_unread_count(inbox), 1);
}

static void a_group_s_filter_finds_just_its_messages(void **state G_GNUC_UNUSED)
{
    add("a", 10, "From: bob@x");
    add("b", 10, "From: BOB@x");
    add("c", 30, "From: jimbob@x");
    add("d", 5, "From: bob@x\nList-Id: News <news.x>");
    g_autoptr(GPtrArray) by_count = groups_rank(inbox, GROUPS_BY_COUNT);
    assert_int_equal(((struct group *)by_count->pdata[0])->size, 20);
    g_autoptr(GPtrArray) by_size = groups_rank(inbox, GROUPS_BY_SIZE);
    static const char *const wanted[] = {"c", "b a", "d"};
    assert_int_equal(by_size->len, G_N_ELEMENTS(wanted));
    for (size_t i = 0; i < G_N_ELEMENTS(wanted); i++) {
        g_autofree char *text = group_filter(by_size->pdata[i]);
        narrow(text);
        assert_list(wanted[i]);
    }
}

static void a_damaged_record_is_refused(void **state G_GNUC_UNUSED)
{
    const struct record *record = entry_of(inbox, add("subject", 1, "From: a@x"))->record;
    size_t length = record_length(record);
    for (size_t cut = 0; cut <= length; cut++) {
        g_autofree struct record *copy = record_from_bytes(record, cut);
        assert_int_equal(copy != NULL, cut == length);
    }
    for (size_t at = offsetof(struct record, ends); at < length; at++) {
        g_autofree unsigned char *bytes = g_memdup2(record, length);
        bytes[at] = 0xff;
        g_autofree struct record *copy = record_from_bytes(bytes, length);
        assert_int_equal(copy != NULL, at == offsetof(struct record, flags));
    }
}

#define list_test(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int run_list_tests(void)
{
    const struct CMUnitTest tests[] = {
        list_test(each_sort_puts_unknown_rows_last),
        list_test(merging_rows_equals_sorting_them),
        list_test(threads_nest_and_fold),
        list_test(circular_references_hide_nothing),
        list_test(the_cursor_keeps_its_message),
        list_test(a_row_is_matched_only_once_it_shows),
        list_test(marking_is_undone_step_by_step),
        list_test(a_subcommand_sees_marks_but_holds_none),
        list_test(a_group_s_filter_finds_just_its_messages),
        list_test(a_damaged_record_is_refused),
    };
    return cmocka_run_group_tests_name("list", tests, NULL, NULL);
}
