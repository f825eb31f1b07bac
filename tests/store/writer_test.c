#include "store/scratch.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sysexits.h>
#include <unistd.h>
#include <utime.h>

#include "store/eml.h"
#include "store/maildir.h"
#include "store/mbox.h"
#include "store/suites.h"

#define FROM_LINE "From alice@example.org Fri Jan  2 03:04:05 1970\n"
#define FROM_TIME (((24 + 3) * 60 + 4) * 60 + 5)

static int text_fd(const char *text)
{
    static int fd = -1;
    if (fd >= 0)
        close(fd);
    fd = scratch_descriptor(text, strlen(text));
    return fd;
}

static char *only_file(const char *folder)
{
    assert_int_equal(scratch_count(folder), 1);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    return g_build_filename(folder, g_dir_read_name(listing), NULL);
}

static void only_crlf_changes(void **unused G_GNUC_UNUSED)
{
    static const char given[] = "a\r\n\0\xff\rb\r\r\nc\n\r", wanted[] = "a\n\0\xff\rb\r\nc\n\r";
    int fd = scratch_descriptor(given, sizeof given - 1);
    assert_true(eml_write("m.eml", fd, NULL));
    close(fd);
    g_autoptr(GBytes) saved = scratch_read("m.eml");
    assert_int_equal(g_bytes_get_size(saved), sizeof wanted - 1);
    assert_memory_equal(g_bytes_get_data(saved, NULL), wanted, sizeof wanted - 1);
    assert_int_equal(scratch_mode("m.eml"), 0600);
}

static void line_ends_and_from_lines_may_straddle_blocks(void **unused G_GNUC_UNUSED)
{
    for (size_t length = 65536 - 10; length <= 65536; length++) {
        g_autofree char *line = g_strnfill(length, 'x');
        g_autofree char *given = g_strconcat(line, "\r\n>From y\r\n", NULL);
        g_autofree char *wanted = g_strconcat(FROM_LINE, line, "\n>>From y\n\n", NULL);
        assert_true(mbox_append("box", text_fd(given), "alice@example.org", FROM_TIME, NULL));
        assert_file_holds("box", wanted);
        unlink("box");
    }
}

static void eml_never_overwrites(void **unused G_GNUC_UNUSED)
{
    scratch_write("d.x/m.eml", "old", 0600);
    assert_int_equal(symlink("elsewhere", "d.x/m-2.eml"), 0);
    GError *error = NULL;
    assert_false(eml_write("d.x/m.eml", text_fd("new"), &error));
    assert_failure(&error, EX_CANTCREAT, "d.x/m.eml: File exists");
    g_autofree char *used = eml_write_numbered("d.x/m.eml", text_fd("new"), NULL);
    assert_string_equal(used, "d.x/m-3.eml");
    assert_file_holds(used, "new");
    assert_file_holds("d.x/m.eml", "old");
    assert_int_equal(scratch_count("d.x"), 3);
}

static void mbox_quotes_and_separates(void **unused G_GNUC_UNUSED)
{
    scratch_write("box", "From old\nno line end", 0600);
    int fd = text_fd("From a\r\n>>From b\r\nFrom\r\n From c\r\nF>From d\r\nFFrom e\r\nFro");
    assert_true(mbox_append("box", fd, "alice@example.org", FROM_TIME, NULL));
    assert_true(mbox_append("box", text_fd("x\n"), "a\nFrom b", FROM_TIME, NULL));
    assert_file_holds("box", "From old\nno line end\n\n" FROM_LINE
                             ">From a\n>>>From b\nFrom\n From c\nF>From d\nFFrom e\nFro\n\n"
                             "From MAILER-DAEMON Fri Jan  2 03:04:05 1970\nx\n\n");
    assert_int_equal(scratch_count("."), 1);
}

static void mbox_refuses_another_kind_of_file(void **unused G_GNUC_UNUSED)
{
    scratch_write("notes", "Shopping list\n", 0600);
    GError *error = NULL;
    assert_false(mbox_append("notes", text_fd("x\n"), NULL, 0, &error));
    assert_failure(&error, EX_CANTCREAT, "not an mbox");
    assert_file_holds("notes", "Shopping list\n");
}

static void mbox_respects_a_dot_lock_until_it_is_stale(void **unused G_GNUC_UNUSED)
{
    scratch_write("box.lock", "", 0600);
    GError *error = NULL;
    assert_false(mbox_append("box", text_fd("x\n"), NULL, 0, &error));
    assert_failure(&error, EX_TEMPFAIL, "locked");
    assert_int_equal(utime("box.lock", &(struct utimbuf){1, 1}), 0);
    assert_true(mbox_append("box", text_fd("x\n"), NULL, 0, NULL));
    assert_int_equal(scratch_mode("box"), 0600);
}

static void a_full_disk_leaves_nothing_behind(void **unused G_GNUC_UNUSED)
{
    g_autofree char *large = g_strnfill(100000, 'x');
    int fd = text_fd(large);
    scratch_write("box", FROM_LINE "old\n\n", 0600);
    struct maildir *maildir = maildir_open("mail", NULL);
    GError *errors[3] = {NULL};
    scratch_limit_files(70000);
    bool any = mbox_append("box", fd, NULL, 0, &errors[0]);
    any |= eml_write("m.eml", fd, &errors[1]);
    any |= maildir_deliver(maildir, &(struct maildir_delivery){fd, "k", false}, &errors[2]);
    scratch_limit_files(0);
    assert_false(any);
    for (size_t i = 0; i < G_N_ELEMENTS(errors); i++)
        assert_failure(&errors[i], EX_IOERR, "Make room");
    assert_file_holds("box", FROM_LINE "old\n\n");
    assert_int_equal(scratch_count("."), 2);
    assert_int_equal(scratch_count("mail/tmp") + scratch_count("mail/new"), 0);
    maildir_close(maildir);
}

static void deliver(const char *text, const char *key, bool seen)
{
    struct maildir *maildir = maildir_open("deep/mail", NULL);
    assert_true(
        maildir_deliver(maildir, &(struct maildir_delivery){text_fd(text), key, seen}, NULL));
    maildir_close(maildir);
}

static void a_key_delivers_the_same_bytes_once(void **unused G_GNUC_UNUSED)
{
    deliver("one\r\n", "k", false);
    deliver("one\r\n", "k", false);
    g_autofree char *path = only_file("deep/mail/new");
    assert_file_holds(path, "one\n");
    assert_int_equal(scratch_mode(path), 0600);
    assert_int_equal(scratch_mode("deep"), 0700);
    deliver("two\r\n", "k", false);
    deliver("one\r\n", NULL, false);
    deliver("one\r\n", NULL, true);
    assert_int_equal(scratch_count("deep/mail/new"), 3);
    g_autofree char *seen = only_file("deep/mail/cur");
    assert_true(g_str_has_suffix(seen, ":2,S"));
    assert_int_equal(scratch_count("deep/mail/tmp"), 0);
}

static void a_copy_is_found_only_while_it_is_whole(void **unused G_GNUC_UNUSED)
{
    struct maildir *maildir = maildir_open("mail", NULL);
    const struct maildir_delivery delivery = {text_fd("one\r\n"), "k", false};
    assert_true(maildir_deliver(maildir, &delivery, NULL));
    g_autofree char *path = only_file("mail/new");
    g_autofree char *moved = g_strconcat("mail/cur", strrchr(path, '/'), ",U=7:2,RS", NULL);
    assert_int_equal(rename(path, moved), 0);
    assert_true(maildir_deliver(maildir, &delivery, NULL));
    assert_int_equal(scratch_count("mail/new"), 0);
    assert_int_equal(truncate(moved, 2), 0);
    assert_true(maildir_deliver(maildir, &delivery, NULL));
    assert_int_equal(scratch_count("mail/new"), 1);
    maildir_close(maildir);
}

static void only_our_own_old_temporary_files_are_cleared(void **unused G_GNUC_UNUSED)
{
    const char *const paths[] = {"m/tmp/.popview-old", "m/tmp/theirs", "m/tmp/.popview-new"};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        scratch_write(paths[i], "x", 0600);
        assert_int_equal(utime(paths[i], i < 2 ? &(struct utimbuf){1, 1} : NULL), 0);
    }
    maildir_close(maildir_open("m", NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++)
        assert_int_equal(access(paths[i], F_OK) == 0, i > 0);
    GError *error = NULL;
    assert_null(maildir_open(paths[1], &error));
    assert_failure(&error, EX_CANTCREAT, "Not a directory");
}

int run_writer_tests(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(only_crlf_changes),
        scratch_test(line_ends_and_from_lines_may_straddle_blocks),
        scratch_test(eml_never_overwrites),
        scratch_test(mbox_quotes_and_separates),
        scratch_test(mbox_refuses_another_kind_of_file),
        scratch_test(mbox_respects_a_dot_lock_until_it_is_stale),
        scratch_test(a_full_disk_leaves_nothing_behind),
        scratch_test(a_key_delivers_the_same_bytes_once),
        scratch_test(a_copy_is_found_only_while_it_is_whole),
        scratch_test(only_our_own_old_temporary_files_are_cleared),
    };
    return cmocka_run_group_tests_name("writers", tests, NULL, NULL);
}
