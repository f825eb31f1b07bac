#include "support/shell.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/i18n.h"
#include "support/failure.h"
#include "support/file.h"

enum {
    STATUS_NOT_FOUND = 127
};

static void prepare_child(void *detached)
{
    sigset_t none;
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (*(const bool *)detached)
        setsid();
}

static int or_inherited(int fd)
{
    return fd > 0 ? fd : -1;
}

bool shell_start(const struct shell_command *command, pid_t *child, GError **error)
{
    g_autofree char *line = g_strconcat(command->line, command->arguments ? " \"$@\"" : "", NULL);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "/bin/sh", "-c", line, "sh", NULL);
    for (size_t i = 0; command->arguments && command->arguments[i]; i++)
        g_strv_builder_add(builder, command->arguments[i]);
    g_auto(GStrv) words = g_strv_builder_end(builder);

    GSpawnFlags flags = G_SPAWN_DO_NOT_REAP_CHILD;
    if (command->input_fd <= 0)
        flags |= G_SPAWN_CHILD_INHERITS_STDIN;
    bool detached = command->detached;
    g_autoptr(GError) cause = NULL;
    if (g_spawn_async_with_fds(NULL, words, NULL, flags, prepare_child, &detached, child,
                               or_inherited(command->input_fd), or_inherited(command->output_fd),
                               or_inherited(command->error_fd), &cause))
        return true;
    return failure_set(error, EX_OSERR, _("Cannot run '%s': %s"), command->line, cause->message);
}

bool shell_wait(pid_t child, const char *line, GError **error)
{
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return failure_set(error, EX_OSERR, _("Cannot run '%s': %s"), line, g_strerror(errno));
    if (WIFSIGNALED(status))
        return failure_set(error, EX_UNAVAILABLE, _("'%s' was ended by signal %d."), line,
                           WTERMSIG(status));
    if (WEXITSTATUS(status) == STATUS_NOT_FOUND)
        return failure_set(error, EX_UNAVAILABLE,
                           _("'%s' was not found. Install it, or correct the command."), line);
    if (WEXITSTATUS(status) != 0)
        return failure_set(error, EX_UNAVAILABLE, _("'%s' failed with status %d."), line,
                           WEXITSTATUS(status));
    return true;
}

bool shell_run(const struct shell_command *command, GError **error)
{
    const struct sigaction ignore = {.sa_handler = SIG_IGN};
    struct sigaction on_interrupt, on_quit;
    sigaction(SIGINT, &ignore, &on_interrupt);
    sigaction(SIGQUIT, &ignore, &on_quit);
    pid_t child;
    bool succeeded = shell_start(command, &child, error) && shell_wait(child, command->line, error);
    sigaction(SIGINT, &on_interrupt, NULL);
    sigaction(SIGQUIT, &on_quit, NULL);
    return succeeded;
}

static bool await_input(int fd, gint64 deadline)
{
    struct pollfd wanted = {.fd = fd, .events = POLLIN};
    int ready;
    do {
        int left = deadline < 0 ? -1 : (int)MAX(0, (deadline - g_get_monotonic_time()) / 1000);
        ready = poll(&wanted, 1, left);
    } while (ready < 0 && errno == EINTR);
    return ready > 0;
}

static bool read_output(int fd, const char *line, size_t limit, int timeout_ms, GString *output,
                        GError **error)
{
    gint64 deadline = timeout_ms < 0 ? -1 : g_get_monotonic_time() + timeout_ms * (gint64)1000;
    for (size_t total = 0;;) {
        if (!await_input(fd, deadline))
            return failure_set(error, EX_TEMPFAIL, _("'%s' took too long and was stopped."), line);
        char block[16 * 1024];
        ssize_t length = read(fd, block, sizeof block);
        if (length < 0 && errno == EINTR)
            continue;
        if (length <= 0)
            return true;
        total += (size_t)length;
        if (total <= limit)
            g_string_append_len(output, block, length);
        explicit_bzero(block, (size_t)length);
        if (total > limit)
            return failure_set(error, EX_DATAERR, _("'%s' printed too much and was stopped."),
                               line);
    }
}

bool shell_capture(const struct shell_command *command, size_t limit, int timeout_ms,
                   GString *output, GError **error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) < 0)
        return failure_set(error, EX_OSERR, _("Cannot run '%s': %s"), command->line,
                           g_strerror(errno));
    struct shell_command piped = *command;
    piped.output_fd = ends[1];
    pid_t child;
    bool started = shell_start(&piped, &child, error);
    file_close(&ends[1]);
    bool whole = started && read_output(ends[0], command->line, limit, timeout_ms, output, error);
    file_close(&ends[0]);
    if (!started)
        return false;
    if (!whole)
        kill(command->detached ? -child : child, SIGKILL);
    return shell_wait(child, command->line, whole ? error : NULL) && whole;
}
