/* Connects to a host: tries every address, staggered as in RFC 8305, and keeps the first to answer.
 */
#ifndef NET_DIALER_H
#define NET_DIALER_H

#include "base/error.h"

enum {
    DIALER_ADDRESS_SIZE = 64
};

struct dialer;

/* server must outlive it. NULL with an error if it cannot start. */
struct dialer *dialer_new(const struct popview_server *server, struct error *error);
/* Takes NULL. */
void dialer_free(struct dialer *dialer);

size_t dialer_fds(const struct dialer *dialer, struct pollfd fds[POPVIEW_MAX_FDS]);
int dialer_timeout(const struct dialer *dialer);
/*
 * False when it has failed for good. Otherwise *fd is -1 until it is a connected non-blocking
 * socket, which the caller then owns. address names the latest one tried, in the end the winner.
 */
bool dialer_process(struct dialer *dialer, int *fd, char address[DIALER_ADDRESS_SIZE],
                    struct error *error);
/* True once the name is known and packets are on their way. */
bool dialer_is_ringing(const struct dialer *dialer);

#endif
