/* Drafts on disk. */
#include "draft/suites.h"

#include <sysexits.h>

#include "outbox/item.h"

static struct outbox_item *stored(const char *text)
{
    struct outbox_item *item = outbox_item_create("work", NULL);
    assert_non_null(item);
    g_autoptr(Draft) draft = draft_of(text);
    assert_true(outbox_item_store(item, draft, NULL));
    return item;
}

/* Returns the id of a closed item that has this status file. */
static char *with_status(const char *status)
{
    struct outbox_item *item = stored("To: a@x\n\nText\n");
    g_autofree char *path = g_build_filename(item->folder, "status", NULL);
    assert_true(g_file_set_contents(path, status, -1, NULL));
    char *id = g_strdup(item->id);
    outbox_item_free(item);
    return id;
}

static void a_draft_has_one_holder_at_a_time(void **state G_GNUC_UNUSED)
{
    struct outbox_item *first = stored("To: a@x\n\nText\n");
    assert_int_equal(scratch_mode(first->folder), 0700);
    assert_int_equal(scratch_mode(first->text_path), 0600);
    g_autoptr(GPtrArray) listed = outbox_list();
    const struct outbox_item *entry = listed->pdata[0];
    GError *error = NULL;
    assert_true(outbox_item_is_busy(entry));
    assert_null(outbox_item_open(entry->id, &error));
    assert_failure(&error, EX_TEMPFAIL, "another popview");

    assert_true(outbox_item_set_state(first, OUTBOX_FAILED, "One.\nTwo.", NULL));
    outbox_item_free(first);
    assert_false(outbox_item_is_busy(entry));
    struct outbox_item *second = outbox_item_open(entry->id, NULL);
    assert_int_equal(second->state, OUTBOX_FAILED);
    assert_string_equal(second->reason, "One.\nTwo.");

    assert_true(outbox_item_remove(second, NULL));
    outbox_item_free(second);
    assert_null(outbox_item_open(entry->id, &error));
    assert_failure(&error, EX_NOINPUT, "sent or discarded");
    assert_false(g_file_test(entry->folder, G_FILE_TEST_EXISTS));
}

static void the_stored_format_is_stable(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *status;
        enum outbox_state state;
    } cases[] = {
        {"[draft]\nversion=1\nstate=postponed\n", OUTBOX_POSTPONED},
        {"[draft]\nversion=1\nstate=failed\nlater=ignored\n", OUTBOX_FAILED},
        {"[draft]\nversion=1\nstate=unknown\n", OUTBOX_UNKNOWN},
        {"[draft]\nversion=1\nstate=partial\n", OUTBOX_PARTIAL},
        {"[draft]\nversion=1\nstate=sent\n", OUTBOX_SENT},
        {"", OUTBOX_UNKNOWN},
        {"\xff damaged", OUTBOX_UNKNOWN},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *id = with_status(cases[i].status);
        struct outbox_item *item = outbox_item_open(id, NULL);
        assert_int_equal(item->state, cases[i].state);
        outbox_item_free(item);
    }
}

static void a_newer_format_is_left_alone(void **state G_GNUC_UNUSED)
{
    g_autofree char *id = with_status("[draft]\nversion=2\nstate=postponed\n");
    GError *error = NULL;
    assert_null(outbox_item_open(id, &error));
    assert_failure(&error, EX_DATAERR, "newer popview");
    g_autoptr(GPtrArray) listed = outbox_list();
    assert_int_equal(listed->len, 1);
}

static void a_full_disk_keeps_the_old_text(void **state G_GNUC_UNUSED)
{
    struct outbox_item *item = stored("To: a@x\n\nOld\n");
    g_autoptr(Draft) longer = draft_of("To: a@x\n\nA text that does not fit\n");
    GError *error = NULL;
    scratch_limit_files(20);
    bool saved = outbox_item_store(item, longer, &error);
    scratch_limit_files(0);
    assert_false(saved);
    assert_failure(&error, EX_CANTCREAT, "Cannot save the draft");
    assert_file_holds(item->text_path, "To: a@x\n\nOld\n");
    outbox_item_free(item);
}

int run_outbox_tests(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_draft_has_one_holder_at_a_time),
        scratch_test(the_stored_format_is_stable),
        scratch_test(a_newer_format_is_left_alone),
        scratch_test(a_full_disk_keeps_the_old_text),
    };
    return cmocka_run_group_tests_name("outbox", tests, NULL, NULL);
}
