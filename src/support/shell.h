/* Runs the commands that a user configured or typed. */
#ifndef SUPPORT_SHELL_H
#define SUPPORT_SHELL_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

struct shell_command {
    /* For /bin/sh. Never built from mail or server text: pass that in arguments. */
    const char *line;
    /* NULL, or a NULL-terminated list that is appended to line as words the shell never reads. */
    const char *const *arguments;
    /* 0 leaves the stream as popview's own. The descriptors stay the caller's. */
    int input_fd;
    int output_fd;
    int error_fd;
    /* In a session of its own, away from the terminal; its process id is also its group's. */
    bool detached;
};

/* The child has default signal handling and no other descriptor. Reap it with shell_wait. */
bool shell_start(const struct shell_command *command, pid_t *child, GError **error);

/* Blocks until child ends. Fails, naming line, unless its status is 0. */
bool shell_wait(pid_t child, const char *line, GError **error);

/* Starts and waits in the foreground: Ctrl-C reaches the command and spares popview. */
bool shell_run(const struct shell_command *command, GError **error);

/*
 * Runs command and appends what it prints to output, in place of output_fd. Past limit bytes or
 * timeout_ms (-1: none) the command is killed and the call fails. To keep a secret in one place,
 * give output room for limit bytes beforehand.
 */
bool shell_capture(const struct shell_command *command, size_t limit, int timeout_ms,
                   GString *output, GError **error);

#endif
