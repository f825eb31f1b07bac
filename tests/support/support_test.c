#include "store/scratch.h"

#include <poll.h>
#include <sysexits.h>

#include "support/format.h"
#include "support/shell.h"
#include "support/worker.h"

static void sizes_fit_six_columns(void **state G_GNUC_UNUSED)
{
    assert_string_equal(format_size(0).text, "0 B");
    assert_string_equal(format_size(999).text, "999 B");
    assert_string_equal(format_size(1000).text, "1.0 KB");
    assert_string_equal(format_size(10200).text, "10 KB");
    assert_string_equal(format_size(1023999).text, "1.0 MB");
    assert_string_equal(format_size(UINT64_MAX).text, "16 EB");
}

static void rfc3339_years_have_four_digits(void **state G_GNUC_UNUSED)
{
    assert_string_equal(format_rfc3339(-1).text, "1969-12-31T23:59:59Z");
    assert_string_equal(format_rfc3339(-62135596800).text, "0001-01-01T00:00:00Z");
    assert_string_equal(format_rfc3339(INT64_MAX).text, "");
}

static void arguments_never_reach_the_shell(void **state G_GNUC_UNUSED)
{
    const char *const arguments[] = {"$(echo x); *", "", NULL};
    g_autoptr(GString) output = g_string_new(NULL);
    assert_true(shell_capture(&(struct shell_command){"printf '[%s]'", .arguments = arguments}, 100,
                              -1, output, NULL));
    assert_string_equal(output->str, "[$(echo x); *][]");
}

static void assert_capture_fails(const char *line, int timeout_ms, int status, const char *words)
{
    GError *error = NULL;
    g_autoptr(GString) output = g_string_new(NULL);
    assert_false(shell_capture(&(struct shell_command){line, .detached = true}, 100, timeout_ms,
                               output, &error));
    assert_failure(&error, status, words);
}

static void a_failed_command_says_how(void **state G_GNUC_UNUSED)
{
    assert_capture_fails("exit 3", -1, EX_UNAVAILABLE, "status 3");
    assert_capture_fails("no-such-command 2>&1", -1, EX_UNAVAILABLE, "not found");
    assert_capture_fails("kill $$", -1, EX_UNAVAILABLE, "signal 15");
    assert_capture_fails("yes", -1, EX_DATAERR, "too much");
    assert_capture_fails("sleep 1000", 1, EX_TEMPFAIL, "too long");
}

static void append_run(void *log)
{
    g_string_append_c((GString *)log, 'r');
}

static void append_finish(void *log)
{
    g_string_append_c((GString *)log, 'f');
}

static void a_job_finishes_in_the_loop_or_at_the_end(void **state G_GNUC_UNUSED)
{
    g_autoptr(GString) log = g_string_new(NULL);
    struct worker *worker = worker_new(1);
    worker_add(worker, append_run, append_finish, log);
    assert_int_equal(poll(&(struct pollfd){worker_fd(worker), .events = POLLIN}, 1, -1), 1);
    assert_string_equal(log->str, "r");
    worker_process(worker);
    assert_int_equal(worker_pending(worker), 0);
    worker_add(worker, append_run, append_finish, log);
    worker_free(worker);
    assert_string_equal(log->str, "rfrf");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_fit_six_columns),
        cmocka_unit_test(rfc3339_years_have_four_digits),
        cmocka_unit_test(arguments_never_reach_the_shell),
        cmocka_unit_test(a_failed_command_says_how),
        cmocka_unit_test(a_job_finishes_in_the_loop_or_at_the_end),
    };
    return cmocka_run_group_tests_name("support", tests, NULL, NULL);
}
