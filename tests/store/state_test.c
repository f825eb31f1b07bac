#include "store/scratch.h"

#include <fcntl.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <sysexits.h>
#include <unistd.h>

#include "store/identity.h"
#include "store/state.h"
#include "store/suites.h"

#define FOLDER ".local/state/popview"
#define PATH FOLDER "/key.sqlite"
#define ID(uid, size, digest) (&(struct popview_identity){uid, sizeof(uid) - 1, size, digest})

static char *version_1_path;

static unsigned syncs;

/* These two take the place of the C library's, for SQLite and for the other suites too. */
int fsync(int fd)
{
    syncs++;
    return (int)syscall(SYS_fsync, fd);
}

int fdatasync(int fildes)
{
    return fsync(fildes);
}

static struct state *open_as(enum state_role role)
{
    GError *error = NULL;
    struct state *state = state_open("key", role, &error);
    assert_string_equal(error ? error->message : "", "");
    return state;
}

static void count_mark(void *count, const struct popview_identity *identity G_GNUC_UNUSED,
                       enum state_mark mark G_GNUC_UNUSED)
{
    ++*(size_t *)count;
}

static void count_read(void *count, const struct popview_identity *identity G_GNUC_UNUSED)
{
    ++*(size_t *)count;
}

static size_t count_marks(struct state *state)
{
    size_t count = 0;
    assert_true(state_flush(state, NULL));
    state_each_mark(state, count_mark, &count);
    return count;
}

static void mark_many(struct state *state, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        char uid[32];
        size_t length = (size_t)snprintf(uid, sizeof uid, "uid-%08u", i);
        state_set_mark(state, &(struct popview_identity){uid, length, 100, 1}, STATE_MARKED);
    }
}

static void store_marks(unsigned count)
{
    struct state *state = open_as(STATE_READER);
    mark_many(state, count);
    state_close(state);
}

static sqlite3 *open_behind_its_back(const char *script)
{
    sqlite3 *db;
    g_mkdir_with_parents(FOLDER, 0700);
    assert_int_equal(sqlite3_open(PATH, &db), SQLITE_OK);
    assert_int_equal(sqlite3_exec(db, script, NULL, NULL, NULL), SQLITE_OK);
    return db;
}

static void assert_refused_and_untouched(const char *words)
{
    g_autoptr(GBytes) before = scratch_read(PATH);
    GError *error = NULL;
    assert_null(state_open("key", STATE_READER, &error));
    assert_failure(&error, EX_DATAERR, words);
    g_autoptr(GBytes) after = scratch_read(PATH);
    assert_true(g_bytes_equal(before, after));
}

static void version_1_opens_whole(void **unused G_GNUC_UNUSED)
{
    g_autoptr(GBytes) script = scratch_read(version_1_path);
    sqlite3_close(open_behind_its_back(g_bytes_get_data(script, NULL)));
    struct state *state = open_as(STATE_READER);
    assert_int_equal(count_marks(state), 3);
    assert_int_equal(state_mark(state, ID("a", 100, 7)), STATE_MARKED);
    assert_int_equal(state_mark(state, ID("b", 200, 8)), STATE_IN_DOUBT);
    assert_int_equal(state_mark(state, ID("../\0\xff", 300, UINT64_MAX - 1)), STATE_AMBIGUOUS);
    size_t read = 0;
    state_each_read(state, count_read, &read);
    assert_int_equal(read, 2);
    assert_true(state_is_read(state, ID("", 400, 9)));
    assert_true(state_is_fetched(state, ID("a", 100, 7), "/home/alice/Maildir"));
    assert_false(state_is_fetched(state, ID("a", 100, 7), "/home/alice/other"));
    assert_int_equal(state_fact(state, STATE_FACT_PIPELINING_BROKEN), 1700000000);
    state_close(state);
}

static void identity_keys_never_change(void **unused G_GNUC_UNUSED)
{
    assert_string_equal(identity_key("key", ID("a", 100, 7), 0).text,
                        "b39a6edbc587a39523147ad436f56d36");
    assert_string_not_equal(identity_key("key", ID("a", 100, 7), 1).text,
                            identity_key("key", ID("a", 100, 7), 0).text);
}

static void files_are_private_and_made_only_when_needed(void **unused G_GNUC_UNUSED)
{
    struct state *state = open_as(STATE_READER);
    state_forget(state, ID("a", 1, 1));
    assert_true(state_flush(state, NULL));
    assert_false(g_file_test(PATH, G_FILE_TEST_EXISTS));
    mark_many(state, 1);
    assert_int_equal(count_marks(state), 1);
    assert_int_equal(scratch_mode(FOLDER), 0700);
    assert_int_equal(scratch_mode(PATH), 0600);
    assert_int_equal(scratch_mode(PATH "-wal"), 0600);
    state_close(state);
}

static void matching_agrees_with_identity_matches(void **unused G_GNUC_UNUSED)
{
    const struct popview_identity *const all[] = {ID("a", 1, 1),
                                                  ID("a", 1, 2),
                                                  ID("a", 2, 1),
                                                  ID("a", 1, 0),
                                                  ID("a", 2, 0),
                                                  ID("a", 1 + IDENTITY_GREATEST_DRIFT, 1),
                                                  ID("a", 2 + IDENTITY_GREATEST_DRIFT, 1),
                                                  ID("A", 1, 1),
                                                  ID("a\0", 1, 1),
                                                  ID("", 1, 1),
                                                  ID("a", POPVIEW_SIZE_UNKNOWN, 0),
                                                  ID("", 1, 2),
                                                  ID("", 2, 1),
                                                  ID("a", UINT64_MAX - 1, UINT64_MAX)};
    struct state *state = open_as(STATE_READER);
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++) {
        state_set_mark(state, all[i], STATE_MARKED);
        assert_int_equal(count_marks(state), 1);
        for (size_t j = 0; j < G_N_ELEMENTS(all); j++)
            assert_int_equal(state_mark(state, all[j]), identity_matches(all[i], all[j]));
        state_set_mark(state, all[i], STATE_UNMARKED);
    }
    state_close(state);
}

static void a_size_may_drift_only_where_uid_and_headers_agree(void **unused G_GNUC_UNUSED)
{
    assert_true(identity_matches(ID("a", 335, 7), ID("a", 390, 7)));
    assert_false(identity_matches(ID("a", 335, 7), ID("a", 390, 0)));
    assert_false(identity_matches(ID("", 335, 7), ID("", 390, 7)));
    assert_false(identity_matches(ID("a", 335, 7), ID("a", 336 + IDENTITY_GREATEST_DRIFT, 7)));
}

static void a_mark_follows_an_identity_that_grows(void **unused G_GNUC_UNUSED)
{
    struct state *state = open_as(STATE_READER);
    state_set_mark(state, ID("", 5, 0), STATE_MARKED);
    state_set_mark(state, ID("a", POPVIEW_SIZE_UNKNOWN, 0), STATE_MARKED);
    state_set_mark(state, ID("a", 5, 6), STATE_IN_DOUBT);
    assert_int_equal(count_marks(state), 1);
    assert_int_equal(state_mark(state, ID("a", 5, 6)), STATE_IN_DOUBT);
    state_set_mark(state, ID("a", 5, 0), STATE_UNMARKED);
    assert_int_equal(count_marks(state), 0);
    state_close(state);
}

static void flushed_marks_survive_kill(void **unused G_GNUC_UNUSED)
{
    pid_t child = fork();
    if (child == 0) {
        struct state *state = state_open("key", STATE_READER, NULL);
        mark_many(state, 10000);
        state_flush(state, NULL);
        raise(SIGKILL);
    }
    assert_int_equal(waitpid(child, NULL, 0), child);
    struct state *state = open_as(STATE_READER);
    assert_int_equal(count_marks(state), 10000);
    state_close(state);
}

static void a_second_reader_is_refused_and_a_guest_leaves_marks_alone(void **unused G_GNUC_UNUSED)
{
    struct state *reader = open_as(STATE_READER);
    GError *error = NULL;
    assert_null(state_open("key", STATE_READER, &error));
    assert_failure(&error, EX_TEMPFAIL, "Another popview");
    state_set_mark(reader, ID("a", 1, 1), STATE_MARKED);
    assert_int_equal(count_marks(reader), 1);

    struct state *guest = open_as(STATE_GUEST);
    assert_int_equal(state_mark(guest, ID("a", 1, 1)), STATE_MARKED);
    state_forget(guest, ID("a", 1, 1));
    state_set_mark(guest, ID("b", 1, 1), STATE_MARKED);
    state_set_read(guest, ID("b", 1, 1), true);
    state_close(guest);
    assert_int_equal(count_marks(reader), 1);
    assert_int_equal(state_mark(reader, ID("a", 1, 1)), STATE_MARKED);
    assert_true(state_is_read(reader, ID("b", 1, 1)));
    state_close(reader);
}

static void changes_outwait_a_lock(void **unused G_GNUC_UNUSED)
{
    store_marks(1);
    struct state *state = open_as(STATE_READER);
    sqlite3 *other = open_behind_its_back("BEGIN IMMEDIATE");
    mark_many(state, 2);
    GError *error = NULL;
    assert_false(state_flush(state, &error));
    assert_failure(&error, EX_TEMPFAIL, "locked");
    assert_int_equal(count_marks(state), 1);
    sqlite3_close(other);
    assert_int_equal(count_marks(state), 2);
    state_close(state);
}

static void a_full_disk_is_told_once_and_caught_up_with(void **unused G_GNUC_UNUSED)
{
    for (unsigned stored = 0; stored <= 5000; stored += 5000) {
        struct state *state = open_as(STATE_READER);
        scratch_limit_files(1024);
        mark_many(state, stored + 4999);
        GError *error = NULL;
        bool first = state_flush(state, &error);
        mark_many(state, 1);
        bool second = state_flush(state, NULL);
        scratch_limit_files(0);
        assert_true(!first && second);
        assert_failure(&error, EX_IOERR, "not being saved");
        mark_many(state, stored + 5000);
        assert_int_equal(count_marks(state), stored + 5000);
        state_close(state);
    }
}

static void an_unusable_folder_is_named(void **unused G_GNUC_UNUSED)
{
    scratch_write(".local/state", "a file", 0600);
    GError *error = NULL;
    assert_null(state_open("key", STATE_READER, &error));
    assert_failure(&error, EX_IOERR, FOLDER);
}

static void a_newer_file_is_left_alone(void **unused G_GNUC_UNUSED)
{
    store_marks(1);
    sqlite3_close(open_behind_its_back("PRAGMA user_version = 2"));
    assert_refused_and_untouched("newer popview");
}

static void a_damaged_file_is_left_alone(void **unused G_GNUC_UNUSED)
{
    g_autofree char *page_of_text = g_strnfill(4096, 'x');
    const char *const junk[] = {"x", "This is no database.", page_of_text};
    for (size_t i = 0; i < G_N_ELEMENTS(junk); i++) {
        scratch_write(PATH, junk[i], 0600);
        assert_refused_and_untouched("damaged");
    }
    unlink(PATH);
    sqlite3_close(open_behind_its_back("CREATE TABLE foreign_data (x)"));
    assert_refused_and_untouched("damaged");

    unlink(PATH);
    store_marks(2000);
    int fd = open(PATH, O_WRONLY);
    assert_int_equal(pwrite(fd, page_of_text, 4096, 7 * 4096), 4096);
    assert_refused_and_untouched("damaged");
    assert_int_equal(ftruncate(fd, 3 * 4096), 0);
    assert_refused_and_untouched("damaged");
    close(fd);
}

static void a_large_damaged_file_is_not_written_to(void **unused G_GNUC_UNUSED)
{
    store_marks(60000);
    int fd = open(PATH, O_WRONLY);
    assert_int_equal(pwrite(fd, "junkjunkjunk", 12, 100 * 4096), 12);
    close(fd);
    g_autoptr(GBytes) before = scratch_read(PATH);
    struct state *state = open_as(STATE_READER);
    state_set_read(state, ID("a", 1, 1), true);
    GError *error = NULL;
    assert_false(state_flush(state, &error));
    assert_failure(&error, EX_DATAERR, "damaged");
    state_close(state);
    g_autoptr(GBytes) after = scratch_read(PATH);
    assert_true(g_bytes_equal(before, after));
}

static bool is_a(void *context G_GNUC_UNUSED, const struct popview_identity *identity)
{
    return identity->uid[0] == 'a';
}

static void pruning_spares_marks_and_present_mail(void **unused G_GNUC_UNUSED)
{
    struct state *state = open_as(STATE_READER);
    const struct popview_identity *const both[] = {ID("a", 1, 1), ID("b", 1, 1)};
    for (size_t i = 0; i < 2; i++) {
        state_set_mark(state, both[i], STATE_MARKED);
        state_set_read(state, both[i], true);
        state_set_fetched(state, both[i], "/mail");
    }
    assert_int_equal(count_marks(state), 2);
    state_prune(state, is_a, NULL);
    assert_int_equal(count_marks(state), 2);
    for (size_t i = 0; i < 2; i++) {
        assert_int_equal(state_is_read(state, both[i]), i == 0);
        assert_int_equal(state_is_fetched(state, both[i], "/mail"), i == 0);
    }
    state_close(state);
}

static void only_closing_waits_for_the_disk(void **unused G_GNUC_UNUSED)
{
    for (unsigned run = 1; run <= 2; run++) {
        syncs = 0;
        struct state *state = open_as(STATE_READER);
        mark_many(state, run);
        assert_int_equal(count_marks(state), run);
        assert_int_equal(syncs, 0);
        state_close(state);
        assert_true(syncs > 0);
    }
}

static void a_long_log_is_synced_and_emptied(void **unused G_GNUC_UNUSED)
{
    struct state *state = open_as(STATE_READER);
    syncs = 0;
    for (int64_t commits = 1; syncs == 0; commits++) {
        assert_true(commits <= 4000);
        state_set_fact(state, STATE_FACT_PIPELINING_BROKEN, commits);
        assert_true(state_flush(state, NULL));
    }
    g_autoptr(GBytes) log = scratch_read(PATH "-wal");
    assert_int_equal(g_bytes_get_size(log), 0);
    syncs = 0;
    mark_many(state, 1);
    assert_int_equal(count_marks(state), 1);
    assert_int_equal(syncs, 0);
    state_close(state);
}

static void no_state_keeps_nothing(void **unused G_GNUC_UNUSED)
{
    mark_many(NULL, 1);
    state_set_read(NULL, ID("a", 1, 1), true);
    state_prune(NULL, is_a, NULL);
    assert_int_equal(count_marks(NULL), 0);
    assert_false(state_is_read(NULL, ID("a", 1, 1)));
}

int run_state_tests(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(version_1_opens_whole),
        scratch_test(identity_keys_never_change),
        scratch_test(files_are_private_and_made_only_when_needed),
        scratch_test(matching_agrees_with_identity_matches),
        scratch_test(a_size_may_drift_only_where_uid_and_headers_agree),
        scratch_test(a_mark_follows_an_identity_that_grows),
        scratch_test(flushed_marks_survive_kill),
        scratch_test(only_closing_waits_for_the_disk),
        scratch_test(a_long_log_is_synced_and_emptied),
        scratch_test(a_second_reader_is_refused_and_a_guest_leaves_marks_alone),
        scratch_test(changes_outwait_a_lock),
        scratch_test(a_full_disk_is_told_once_and_caught_up_with),
        scratch_test(an_unusable_folder_is_named),
        scratch_test(a_newer_file_is_left_alone),
        scratch_test(a_damaged_file_is_left_alone),
        scratch_test(a_large_damaged_file_is_not_written_to),
        scratch_test(pruning_spares_marks_and_present_mail),
        scratch_test(no_state_keeps_nothing),
    };
    const char *top = g_getenv("srcdir");
    g_autofree char *path = g_build_filename(top ? top : "..", "tests/store/state-v1.sql", NULL);
    version_1_path = g_canonicalize_filename(path, NULL);
    return cmocka_run_group_tests_name("state", tests, NULL, NULL);
}
