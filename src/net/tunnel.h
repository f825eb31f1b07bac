/*
 * A shell command whose input and output stand in for a socket. It runs in a session of its own,
 * so it can neither write on the caller's terminal nor take keys from it.
 */
#ifndef NET_TUNNEL_H
#define NET_TUNNEL_H

#include "base/error.h"

struct tunnel;

/* *fd becomes a non-blocking socket that the caller owns. NULL with an error on failure. */
struct tunnel *tunnel_start(const char *command, int *fd, struct error *error);
/* Ends the command, which is reaped in the background. Takes NULL. */
void tunnel_stop(struct tunnel *tunnel);

/* Its standard error, to be polled for input; -1 after that has ended. */
int tunnel_stderr_fd(const struct tunnel *tunnel);
/* Takes what it has written there, and returns the last of all that it wrote. */
const char *tunnel_complaints(struct tunnel *tunnel);

#endif
