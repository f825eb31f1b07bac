#include "net/dialer.h"

#include "base/clock.h"
#include "base/i18n.h"
#include "base/server.h"
#include "net/lookup.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    STAGGER_MS = 250,
    UNSENT_LIMIT = 128 * 1024
};

struct attempt {
    int fd;
    const struct addrinfo *address;
};

struct dialer {
    const struct popview_server *server;
    struct lookup *lookup;
    bool resolved;
    /* The families take turns, so that a broken one costs one stagger and not one per address. */
    const struct addrinfo *next_ipv6, *next_other;
    bool ipv6_turn;
    struct attempt attempts[POPVIEW_MAX_FDS];
    size_t attempt_count;
    int64_t next_attempt_at;
    int64_t deadline;
    int fault; /* the most telling errno so far */
};

static void restart_deadline(struct dialer *dialer)
{
    dialer->deadline = clock_now_ms() + server_timeout_ms(dialer->server);
}

struct dialer *dialer_new(const struct popview_server *server, struct error *error)
{
    struct dialer *dialer = calloc(1, sizeof *dialer);

    if (!dialer) {
        error_set_memory(error);
        return NULL;
    }
    dialer->server = server;
    dialer->lookup = lookup_start(server, error);
    if (!dialer->lookup) {
        free(dialer);
        return NULL;
    }
    restart_deadline(dialer);
    return dialer;
}

void dialer_free(struct dialer *dialer)
{
    if (!dialer)
        return;
    for (size_t i = 0; i < dialer->attempt_count; i++)
        close(dialer->attempts[i].fd);
    lookup_abandon(dialer->lookup);
    free(dialer);
}

static bool has_untried(const struct dialer *dialer)
{
    return dialer->next_ipv6 || dialer->next_other;
}

static const struct addrinfo *first_of_family(const struct addrinfo *list, bool ipv6)
{
    while (list && (list->ai_family == AF_INET6) != ipv6)
        list = list->ai_next;
    return list;
}

static const struct addrinfo *take_untried(struct dialer *dialer)
{
    bool ipv6 = dialer->next_ipv6 && (dialer->ipv6_turn || !dialer->next_other);
    const struct addrinfo **next = ipv6 ? &dialer->next_ipv6 : &dialer->next_other;
    const struct addrinfo *address = *next;

    if (address)
        *next = first_of_family(address->ai_next, ipv6);
    dialer->ipv6_turn = !ipv6;
    return address;
}

static void spell_address(const struct addrinfo *address, char text[DIALER_ADDRESS_SIZE])
{
    if (getnameinfo(address->ai_addr, address->ai_addrlen, text, DIALER_ADDRESS_SIZE, NULL, 0,
                    NI_NUMERICHOST) != 0)
        text[0] = '\0';
}

static void note_fault(struct dialer *dialer, const struct addrinfo *address, int fault)
{
    char text[DIALER_ADDRESS_SIZE];

    spell_address(address, text);
    server_note(dialer->server, "%s: %s", text, strerror(fault));
    /* A refusal comes from the host itself, so it says more than a missing route. */
    if (dialer->fault != ECONNREFUSED)
        dialer->fault = fault;
    dialer->next_attempt_at = 0;
}

static int take_attempt(struct dialer *dialer, size_t index)
{
    int fd = dialer->attempts[index].fd;

    dialer->attempt_count--;
    memmove(&dialer->attempts[index], &dialer->attempts[index + 1],
            (dialer->attempt_count - index) * sizeof *dialer->attempts);
    return fd;
}

static void tune(int fd)
{
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
#ifdef TCP_NOTSENT_LOWAT
    /* Megabytes waiting in the kernel would look like a finished upload and a silent server. */
    setsockopt(fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){UNSENT_LIMIT}, sizeof(int));
#endif
}

static void start_attempt(struct dialer *dialer, const struct addrinfo *address)
{
    int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

    if (fd < 0) {
        note_fault(dialer, address, errno);
        return;
    }
    tune(fd);
    if (connect(fd, address->ai_addr, address->ai_addrlen) != 0 && errno != EINPROGRESS &&
        errno != EINTR) {
        note_fault(dialer, address, errno);
        close(fd);
        return;
    }
    if (dialer->attempt_count == POPVIEW_MAX_FDS)
        close(take_attempt(dialer, 0));
    dialer->attempts[dialer->attempt_count++] = (struct attempt){fd, address};
    dialer->next_attempt_at = clock_now_ms() + STAGGER_MS;
    restart_deadline(dialer);
}

/* Drops the attempts that failed, and returns the socket of one that succeeded or else -1. */
static int collect_attempts(struct dialer *dialer, char text[DIALER_ADDRESS_SIZE])
{
    for (size_t i = 0; i < dialer->attempt_count;) {
        struct attempt attempt = dialer->attempts[i];
        int fault = 0;

        if (poll(&(struct pollfd){attempt.fd, POLLOUT, 0}, 1, 0) <= 0) {
            i++;
            continue;
        }
        if (getsockopt(attempt.fd, SOL_SOCKET, SO_ERROR, &fault, &(socklen_t){sizeof fault}) != 0)
            fault = errno;
        take_attempt(dialer, i);
        if (fault == 0) {
            spell_address(attempt.address, text);
            return attempt.fd;
        }
        note_fault(dialer, attempt.address, fault);
        close(attempt.fd);
    }
    return -1;
}

static bool explain_failure(const struct dialer *dialer, struct error *error)
{
    const struct popview_server *server = dialer->server;
    const char *name = server_name(server);
    unsigned port = server_port(server);

    if (dialer->fault == ECONNREFUSED)
        return error_set(error, POPVIEW_ERROR_CONNECT,
                         _("%s refused the connection on port %u. Check the %s and %s settings, "
                           "and that the server is running."),
                         name, port, server_setting(server, "send-host"),
                         server_setting(server, "send-port"));
    if (dialer->attempt_count > 0 || dialer->fault == ETIMEDOUT)
        return error_set(error, POPVIEW_ERROR_CONNECT,
                         _("%s did not answer on port %u. Check the %s and %s settings, and that "
                           "no firewall blocks that port."),
                         name, port, server_setting(server, "send-host"),
                         server_setting(server, "send-port"));
    return error_set(error, POPVIEW_ERROR_CONNECT,
                     _("%s cannot be reached on port %u (%s). Check that this machine is online."),
                     name, port, strerror(dialer->fault));
}

static bool await_addresses(struct dialer *dialer, struct error *error)
{
    if (!lookup_done(dialer->lookup))
        return clock_now_ms() < dialer->deadline ||
               error_set(error, POPVIEW_ERROR_RESOLVE,
                         _("The look-up of %s got no answer. Check that this machine is online."),
                         server_name(dialer->server));

    const struct addrinfo *addresses = lookup_addresses(dialer->lookup, dialer->server, error);
    if (!addresses)
        return false;
    dialer->next_ipv6 = first_of_family(addresses, true);
    dialer->next_other = first_of_family(addresses, false);
    dialer->ipv6_turn = addresses->ai_family == AF_INET6;
    dialer->resolved = true;
    return true;
}

bool dialer_process(struct dialer *dialer, int *fd, char address[DIALER_ADDRESS_SIZE],
                    struct error *error)
{
    *fd = -1;
    if (!dialer->resolved && !await_addresses(dialer, error))
        return false;
    if (!dialer->resolved)
        return true;

    while ((*fd = collect_attempts(dialer, address)) < 0) {
        if (!has_untried(dialer))
            return (dialer->attempt_count > 0 && clock_now_ms() < dialer->deadline) ||
                   explain_failure(dialer, error);
        if (clock_now_ms() < dialer->next_attempt_at)
            break;
        const struct addrinfo *next = take_untried(dialer);
        spell_address(next, address);
        server_note(dialer->server, "connecting to %s port %u", address,
                    server_port(dialer->server));
        start_attempt(dialer, next);
    }
    return true;
}

bool dialer_is_ringing(const struct dialer *dialer)
{
    return dialer->resolved;
}

size_t dialer_fds(const struct dialer *dialer, struct pollfd fds[POPVIEW_MAX_FDS])
{
    if (!dialer->resolved) {
        fds[0] = (struct pollfd){lookup_fd(dialer->lookup), POLLIN, 0};
        return fds[0].fd >= 0 ? 1 : 0;
    }
    for (size_t i = 0; i < dialer->attempt_count; i++)
        fds[i] = (struct pollfd){dialer->attempts[i].fd, POLLOUT, 0};
    return dialer->attempt_count;
}

int dialer_timeout(const struct dialer *dialer)
{
    if (!dialer->resolved && lookup_done(dialer->lookup))
        return 0;
    return clock_timeout(has_untried(dialer) ? dialer->next_attempt_at : dialer->deadline);
}
