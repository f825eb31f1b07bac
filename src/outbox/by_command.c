#include "outbox/transport.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/i18n.h"
#include "draft/typed.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/shell.h"
#include "support/stream.h"
#include "text/safe.h"

enum {
    CHECK_EVERY_MS = 10,
    WORDS_MAX = 1000,
    /* The shell's status for a command that a signal ended is this plus the signal's number. */
    STATUS_SIGNALLED = 128
};

/* To sendmail these would be an option, a program, a file and a list to include. */
static GStrv arguments_for(const struct envelope *envelope, GError **error)
{
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    g_strv_builder_add(arguments, "--");
    for (char **recipient = envelope->recipients; *recipient; recipient++) {
        if (strchr("-|/:", (*recipient)[**recipient == '"'])) {
            failure_set(error, EX_DATAERR,
                        _("The address %s cannot be given to a send-command, which could take it "
                          "for an instruction."),
                        *recipient);
            return NULL;
        }
        g_strv_builder_add(arguments, *recipient);
    }
    return g_strv_builder_end(arguments);
}

/* The status of a child that ended of its own accord, else -1. Leaves it to be reaped. */
static int await_end(const struct transport *transport, pid_t child, bool detached)
{
    for (;;) {
        siginfo_t end = {0};
        if (waitid(P_PID, (id_t)child, &end, WEXITED | WNOHANG | WNOWAIT) < 0)
            return -1;
        bool signalled = end.si_code != CLD_EXITED || (end.si_status > STATUS_SIGNALLED &&
                                                       end.si_status < STATUS_SIGNALLED + NSIG);
        if (end.si_pid)
            return signalled ? -1 : end.si_status;
        struct pollfd cancel = {.fd = transport->cancel_fd, .events = POLLIN};
        if (poll(&cancel, 1, CHECK_EVERY_MS) > 0) {
            kill(detached ? -child : child, SIGKILL);
            return -1;
        }
    }
}

/* Mailers follow sysexits.h too, and these tell a script what to do next. */
static bool is_worth_passing_on(int status)
{
    return status == EX_NOUSER || status == EX_NOHOST || status == EX_TEMPFAIL ||
           status == EX_NOPERM;
}

static void explain(const GError *cause, int status, int output_fd, GError **error)
{
    g_autoptr(GString) output =
        lseek(output_fd, 0, SEEK_SET) == 0 ? stream_read(output_fd, WORDS_MAX) : NULL;
    g_autofree char *decoded = typed_to_utf8(output ? output->str : "", NULL);
    g_autofree char *words = g_strstrip(text_safe_line(decoded, strlen(decoded)));
    if (*words)
        /* TRANSLATORS: a sentence on how a command failed, then what it printed. */
        failure_set(error, status, _("%s It said: %s"), cause->message, words);
    else
        failure_set(error, status, "%s", cause->message);
}

static enum popview_outcome run(const struct transport *transport,
                                const struct shell_command *command, GError **error)
{
    pid_t child;
    if (!shell_start(command, &child, error))
        return POPVIEW_SUBMIT_FAILED;
    int status = await_end(transport, child, command->detached);
    g_autoptr(GError) cause = NULL;
    if (shell_wait(child, command->line, &cause))
        return POPVIEW_SUBMIT_ACCEPTED;
    explain(cause, is_worth_passing_on(status) ? status : failure_status(cause), command->output_fd,
            error);
    return status >= 0 ? POPVIEW_SUBMIT_FAILED : POPVIEW_SUBMIT_UNKNOWN;
}

enum popview_outcome transport_by_command(struct transport *transport, const char *line,
                                          bool detached, GError **error)
{
    g_auto(GStrv) arguments = arguments_for(transport->envelope, error);
    if (!arguments)
        return POPVIEW_SUBMIT_FAILED;
    /* A file, since a pipe would stay open in a daemon that the command leaves behind. */
    int output_fd = file_open_anonymous(NULL);
    enum popview_outcome outcome = POPVIEW_SUBMIT_FAILED;
    const struct shell_command command = {.line = line,
                                          .arguments = (const char *const *)arguments,
                                          .input_fd = transport->message_fd,
                                          .output_fd = output_fd,
                                          .error_fd = output_fd,
                                          .detached = detached};
    if (output_fd < 0 || lseek(transport->message_fd, 0, SEEK_SET) < 0)
        failure_set(error, EX_OSERR, _("Cannot run '%s': %s"), line, g_strerror(errno));
    else
        outcome = run(transport, &command, error);
    file_close(&output_fd);
    return outcome;
}
