/* Finds a host's addresses beside the caller's loop. */
#ifndef NET_LOOKUP_H
#define NET_LOOKUP_H

#include "base/error.h"

#include <netdb.h>

struct lookup;

/* A numeric address is done at once. NULL, with an error, if the look-up cannot start. */
struct lookup *lookup_start(const struct popview_server *server, struct error *error);
/* Never waits: a look-up that is still running is left to free itself. Takes NULL. */
void lookup_abandon(struct lookup *lookup);

bool lookup_done(const struct lookup *lookup);
/* Readable once a look-up that was not done at once is done. */
int lookup_fd(const struct lookup *lookup);
/* Once done: the addresses, which the lookup owns, or NULL with an error. */
const struct addrinfo *lookup_addresses(const struct lookup *lookup,
                                        const struct popview_server *server, struct error *error);

#endif
