#include "net/lookup.h"

#include "base/i18n.h"
#include "base/server.h"
#include "base/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct lookup {
    atomic_int owners; /* the caller and the thread; the last to let go frees it */
    atomic_bool done;  /* publishes status and addresses */
    int wake[2];
    char host[SERVER_HOST_SIZE];
    char port[sizeof "65535"];
    int status;
    struct addrinfo *addresses;
};

static void resolve(struct lookup *lookup, int flags)
{
    /* No AI_ADDRCONFIG: it hides loopback addresses, and an unusable family fails at once. */
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV | flags};

#ifdef AI_IDN
    hints.ai_flags |= AI_IDN;
#endif
    lookup->status = getaddrinfo(lookup->host, lookup->port, &hints, &lookup->addresses);
}

void lookup_abandon(struct lookup *lookup)
{
    if (!lookup || atomic_fetch_sub(&lookup->owners, 1) > 1)
        return;
    if (lookup->addresses)
        freeaddrinfo(lookup->addresses);
    for (size_t i = 0; i < 2; i++)
        if (lookup->wake[i] >= 0)
            close(lookup->wake[i]);
    free(lookup);
}

static void *resolve_in_background(void *argument)
{
    struct lookup *lookup = argument;

    resolve(lookup, 0);
    atomic_store(&lookup->done, true);
    while (write(lookup->wake[1], "", 1) < 0 && errno == EINTR)
        continue;
    lookup_abandon(lookup);
    return NULL;
}

static bool start_thread(struct lookup *lookup, struct error *error)
{
    if (pipe2(lookup->wake, O_CLOEXEC) != 0)
        return error_set(error, POPVIEW_ERROR_CONNECT,
                         _("The look-up of %s could not start (%s). Close other programs and try "
                           "again."),
                         lookup->host, strerror(errno));
    atomic_store(&lookup->owners, 2);
    if (thread_start(resolve_in_background, lookup))
        return true;
    atomic_store(&lookup->owners, 1);
    return error_set_memory(error);
}

struct lookup *lookup_start(const struct popview_server *server, struct error *error)
{
    struct lookup *lookup = calloc(1, sizeof *lookup);

    if (!lookup) {
        error_set_memory(error);
        return NULL;
    }
    atomic_init(&lookup->owners, 1);
    lookup->wake[0] = lookup->wake[1] = -1;
    server_bare_host(server, lookup->host);
    snprintf(lookup->port, sizeof lookup->port, "%u", server_port(server));

    resolve(lookup, AI_NUMERICHOST);
    atomic_init(&lookup->done, lookup->status == 0);
    if (lookup->status == 0 || start_thread(lookup, error))
        return lookup;
    lookup_abandon(lookup);
    return NULL;
}

bool lookup_done(const struct lookup *lookup)
{
    return atomic_load(&lookup->done);
}

int lookup_fd(const struct lookup *lookup)
{
    return lookup->wake[0];
}

const struct addrinfo *lookup_addresses(const struct lookup *lookup,
                                        const struct popview_server *server, struct error *error)
{
    if (lookup->status == 0)
        return lookup->addresses;
    if (lookup->status == EAI_MEMORY)
        error_set_memory(error);
    else if (lookup->status == EAI_AGAIN || lookup->status == EAI_SYSTEM)
        error_set(error, POPVIEW_ERROR_RESOLVE,
                  _("The name %s could not be looked up. Check that this machine is online."),
                  lookup->host);
    else
        error_set(error, POPVIEW_ERROR_RESOLVE,
                  _("No server is named %s. Check the spelling of the %s setting."), lookup->host,
                  server_setting(server, "send-host"));
    return NULL;
}
