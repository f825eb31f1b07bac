#include "net/tunnel.h"

#include "base/i18n.h"
#include "base/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    COMPLAINT_LIMIT = 400,
    READS_PER_TURN = 256,
    GRACE_MS = 2000,
    GRACE_STEP_MS = 20
};

struct tunnel {
    pid_t pid;
    int stderr_fd;
    char complaints[2 * COMPLAINT_LIMIT + 1];
};

static int describe_child(posix_spawn_file_actions_t *actions, posix_spawnattr_t *attributes,
                          int stream, int complaints)
{
    sigset_t none, all;

    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_setsigmask(attributes, &none);
    posix_spawnattr_setsigdefault(attributes, &all);
    posix_spawnattr_setflags(attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    int fault = posix_spawn_file_actions_adddup2(actions, stream, STDIN_FILENO);
    if (!fault)
        fault = posix_spawn_file_actions_adddup2(actions, stream, STDOUT_FILENO);
    return fault ? fault : posix_spawn_file_actions_adddup2(actions, complaints, STDERR_FILENO);
}

/* Returns an errno value. */
static int spawn(pid_t *pid, const char *command, int stream, int complaints)
{
    char name[] = "sh", option[] = "-c";
    char *arguments[] = {name, option, strdup(command), NULL};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    int fault = ENOMEM;

    if (arguments[2] && posix_spawn_file_actions_init(&actions) == 0) {
        if (posix_spawnattr_init(&attributes) == 0) {
            fault = describe_child(&actions, &attributes, stream, complaints);
            if (!fault)
                fault = posix_spawn(pid, "/bin/sh", &actions, &attributes, arguments, environ);
            posix_spawnattr_destroy(&attributes);
        }
        posix_spawn_file_actions_destroy(&actions);
    }
    free(arguments[2]);
    return fault;
}

static void close_if_open(int fd)
{
    if (fd >= 0)
        close(fd);
}

struct tunnel *tunnel_start(const char *command, int *fd, struct error *error)
{
    struct tunnel *tunnel = calloc(1, sizeof *tunnel);
    int stream[2] = {-1, -1}, complaints[2] = {-1, -1};
    int fault;

    if (!tunnel)
        fault = ENOMEM;
    else if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, stream) != 0 ||
             pipe2(complaints, O_CLOEXEC) != 0 || fcntl(stream[0], F_SETFL, O_NONBLOCK) != 0 ||
             fcntl(complaints[0], F_SETFL, O_NONBLOCK) != 0)
        fault = errno;
    else
        fault = spawn(&tunnel->pid, command, stream[1], complaints[1]);
    close_if_open(stream[1]);
    close_if_open(complaints[1]);
    if (!fault) {
        *fd = stream[0];
        tunnel->stderr_fd = complaints[0];
        return tunnel;
    }
    close_if_open(stream[0]);
    close_if_open(complaints[0]);
    free(tunnel);
    if (fault == ENOMEM)
        error_set_memory(error);
    else
        error_set(error, POPVIEW_ERROR_CONNECT,
                  _("The tunnel-command could not be started (%s). Close other programs and try "
                    "again."),
                  strerror(fault));
    return NULL;
}

/* While this is true, the process id cannot have passed to another process. */
static bool is_running(const struct tunnel *tunnel)
{
    return waitpid(tunnel->pid, NULL, WNOHANG) == 0;
}

static void *reap(void *argument)
{
    struct tunnel *tunnel = argument;

    for (int waited = 0; is_running(tunnel); waited += GRACE_STEP_MS) {
        if (waited >= GRACE_MS)
            kill(-tunnel->pid, SIGKILL);
        poll(NULL, 0, GRACE_STEP_MS);
    }
    free(tunnel);
    return NULL;
}

void tunnel_stop(struct tunnel *tunnel)
{
    if (!tunnel)
        return;
    close_if_open(tunnel->stderr_fd);
    if (is_running(tunnel)) {
        kill(-tunnel->pid, SIGTERM);
        if (thread_start(reap, tunnel))
            return;
        kill(-tunnel->pid, SIGKILL);
        waitpid(tunnel->pid, NULL, 0);
    }
    free(tunnel);
}

int tunnel_stderr_fd(const struct tunnel *tunnel)
{
    return tunnel->stderr_fd;
}

const char *tunnel_complaints(struct tunnel *tunnel)
{
    char *text = tunnel->complaints;

    for (int i = 0; i < READS_PER_TURN && tunnel->stderr_fd >= 0; i++) {
        size_t length = strlen(text);
        ssize_t count = read(tunnel->stderr_fd, text + length, COMPLAINT_LIMIT);

        if (count < 0)
            break;
        if (count == 0) {
            close(tunnel->stderr_fd);
            tunnel->stderr_fd = -1;
        }
        length += (size_t)count;
        text[length] = '\0';
        if (length > COMPLAINT_LIMIT)
            memmove(text, text + length - COMPLAINT_LIMIT, COMPLAINT_LIMIT + 1);
    }
    return text;
}
