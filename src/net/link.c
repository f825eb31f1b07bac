#include "net/link.h"

#include "base/clock.h"
#include "base/i18n.h"
#include "net/diagnosis.h"
#include "net/dialer.h"
#include "net/tls.h"
#include "net/tunnel.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    READ_SIZE = 16 * 1024,
    WRONG_PORT_MS = 5000
};

enum phase {
    DIALING,
    HANDSHAKING,
    OPEN,
    FAILED
};

struct link {
    const struct popview_server *server;
    enum phase phase;
    struct dialer *dialer;
    struct tunnel *tunnel;
    struct tls *tls; /* made ahead of its handshake */
    struct wire wire;
    struct buffer output;
    bool reply_due;
    int64_t deadline;
    struct error error;
    struct popview_connection connection;
    struct certificate certificate;
    char address[DIALER_ADDRESS_SIZE];
};

static void restart_deadline(struct link *link)
{
    link->deadline = clock_now_ms() + server_timeout_ms(link->server);
}

static void release(struct link *link)
{
    dialer_free(link->dialer);
    tls_free(link->tls);
    if (link->wire.fd >= 0)
        close(link->wire.fd);
    tunnel_stop(link->tunnel);
    link->dialer = NULL;
    link->tls = NULL;
    link->tunnel = NULL;
    link->wire.fd = -1;
}

/* Every step reports by setting the error. This turns that into the end of the link. */
static bool has_failed(struct link *link)
{
    if (link->error.kind == POPVIEW_OK || link->phase == FAILED)
        return link->phase == FAILED;
    if (link->tunnel && !link->error.server_words[0]) {
        const char *words = tunnel_complaints(link->tunnel);
        error_set_words(&link->error, words, strlen(words));
    }
    server_note(link->server, "link failed: %s", link->error.explanation);
    link->phase = FAILED;
    release(link);
    return true;
}

static void begin_stream(struct link *link)
{
    uint16_t port = server_port(link->server);

    link->phase = server_tls(link->server) == POPVIEW_TLS_IMPLICIT ? HANDSHAKING : OPEN;
    restart_deadline(link);
    /* On these ports both ends would wait for the other, so that mistake is not given long. */
    if (link->phase == OPEN && !link->tunnel && (port == 995 || port == 465) &&
        server_timeout_ms(link->server) > WRONG_PORT_MS)
        link->deadline = clock_now_ms() + WRONG_PORT_MS;
}

static void dial(struct link *link)
{
    if (!dialer_process(link->dialer, &link->wire.fd, link->address, &link->error) ||
        link->wire.fd < 0)
        return;
    dialer_free(link->dialer);
    link->dialer = NULL;
    server_note(link->server, "connected to %s", link->address);
    begin_stream(link);
}

static void begin(struct link *link)
{
    const char *command = link->server->text[POPVIEW_TUNNEL_COMMAND];

    if (command) {
        server_note(link->server, "starting the tunnel");
        link->tunnel = tunnel_start(command, &link->wire.fd, &link->error);
        begin_stream(link);
    } else {
        link->dialer = dialer_new(link->server, &link->error);
        if (link->dialer)
            dial(link);
    }
}

struct link *link_open(const struct popview_server *server)
{
    struct link *link = calloc(1, sizeof *link);

    if (!link)
        return NULL;
    link->server = server;
    link->wire.fd = -1;
    link->output.secret = true;
    link->reply_due = true;
    link->connection = (struct popview_connection){
        .address = link->address,
        .port = server_port(server),
        .tls_version = "",
        .cipher = "",
        .subject = link->certificate.subject,
        .issuer = link->certificate.issuer,
        .fingerprint = link->certificate.fingerprint,
    };
    if (server_check(server, &link->error))
        begin(link);
    has_failed(link);
    return link;
}

void link_abort(struct link *link)
{
    /* With a record half written, a goodbye could push out what the caller took for unsent. */
    if (link->phase == OPEN && link->connection.encrypted && link_unsent(link) == 0)
        tls_say_goodbye(link->tls);
    if (link->phase != FAILED)
        error_set(&link->error, POPVIEW_ERROR_CANCELLED, _("The connection was given up."));
    link->phase = FAILED;
    release(link);
}

void link_close(struct link *link)
{
    if (!link)
        return;
    link_abort(link);
    buffer_free(&link->output);
    free(link);
}

/* Setting OpenSSL up takes milliseconds, so it waits until it can hide in a round trip. */
static bool should_make_tls(const struct link *link)
{
    return !link->tls && link->phase != FAILED && server_tls(link->server) != POPVIEW_TLS_NONE &&
           (!link->dialer || dialer_is_ringing(link->dialer));
}

static bool is_loading_tls(const struct link *link)
{
    return link->tls && tls_is_loading(link->tls);
}

static void shake_hands(struct link *link)
{
    uint64_t received = link->wire.received;
    bool done = tls_handshake(link->tls);

    link->connection.not_after = link->certificate.not_after;
    if (link->wire.received > received)
        restart_deadline(link);
    if (done) {
        link->phase = OPEN;
        link->connection.encrypted = true;
        link->connection.tls_version = tls_version(link->tls);
        link->connection.cipher = tls_cipher(link->tls);
        server_note(link->server, "%s with %s, certificate %s", link->connection.tls_version,
                    link->connection.cipher, link->certificate.fingerprint);
    } else if (!link->error.kind && (link->wire.input_ended || link->wire.output_ended)) {
        diagnose_end(link->server, &link->wire, link->phase == HANDSHAKING, &link->error);
    }
}

static bool is_waiting(const struct link *link)
{
    return link->phase == HANDSHAKING ||
           (link->phase == OPEN && (link->reply_due || link_unsent(link) > 0));
}

static bool holds_input(const struct link *link)
{
    return link->phase == OPEN && link->connection.encrypted && tls_may_hold_input(link->tls);
}

static void check_deadline(struct link *link)
{
    if (!is_waiting(link) || clock_now_ms() < link->deadline)
        return;
    /* Input that is waiting means that it was we who slept, as after Ctrl-Z. */
    if (!holds_input(link) && !wire_has_input(&link->wire))
        diagnose_silence(link->server, &link->wire, &link->error);
}

void link_process(struct link *link)
{
    if (link->tunnel)
        tunnel_complaints(link->tunnel);
    if (link->phase == DIALING)
        dial(link);
    if (!has_failed(link) && should_make_tls(link))
        link->tls = tls_new(link->server, &link->wire, &link->certificate, &link->error);
    if (!has_failed(link) && link->phase == HANDSHAKING)
        shake_hands(link);
    if (!has_failed(link) && is_loading_tls(link))
        tls_load_more(link->tls);
    link_flush(link);
    if (!has_failed(link))
        check_deadline(link);
    has_failed(link);
}

size_t link_fds(const struct link *link, struct pollfd fds[POPVIEW_MAX_FDS])
{
    size_t count = 0;

    if (link->phase == FAILED)
        return 0;
    if (link->phase == DIALING)
        return dialer_fds(link->dialer, fds);

    bool writing =
        link->phase == OPEN ? link_unsent(link) > 0 : link->tls && tls_wants_write(link->tls);
    fds[count++] = (struct pollfd){link->wire.fd, POLLIN, 0};
    if (writing && !link->wire.output_ended)
        fds[0].events |= POLLOUT;
    if (link->tunnel && tunnel_stderr_fd(link->tunnel) >= 0)
        fds[count++] = (struct pollfd){tunnel_stderr_fd(link->tunnel), POLLIN, 0};
    return count;
}

int link_timeout(const struct link *link)
{
    if (should_make_tls(link) || is_loading_tls(link) || holds_input(link))
        return 0;
    if (link->phase == DIALING)
        return dialer_timeout(link->dialer);
    return is_waiting(link) ? clock_timeout(link->deadline) : -1;
}

enum link_state link_state(const struct link *link)
{
    return link->phase == OPEN ? LINK_OPEN : link->phase == FAILED ? LINK_FAILED : LINK_CONNECTING;
}

const struct error *link_error(const struct link *link)
{
    return &link->error;
}

const struct popview_connection *link_connection(const struct link *link)
{
    return &link->connection;
}

size_t link_read(struct link *link, struct buffer *input, size_t limit)
{
    size_t size = limit < READ_SIZE ? limit : READ_SIZE;
    uint64_t received = link->wire.received;
    size_t count = 0;

    if (link->phase != OPEN || size == 0)
        return 0;
    char *room = buffer_reserve(input, size);
    if (room) {
        count = link->connection.encrypted ? tls_read(link->tls, room, size)
                                           : wire_read(&link->wire, room, size);
        buffer_commit(input, count);
    } else {
        error_set_memory(&link->error);
    }
    if (link->wire.received > received)
        restart_deadline(link);
    if (count == 0 && link->wire.input_ended && !link->error.kind)
        diagnose_end(link->server, &link->wire, link->phase == HANDSHAKING, &link->error);
    has_failed(link);
    return count;
}

bool link_write(struct link *link, const void *data, size_t length)
{
    if (!is_waiting(link))
        restart_deadline(link);
    if (link->phase != FAILED && !buffer_append(&link->output, data, length))
        error_set_memory(&link->error);
    return !has_failed(link);
}

void link_flush(struct link *link)
{
    while (!has_failed(link) && link->phase == OPEN && link_unsent(link) > 0) {
        const char *data = buffer_data(&link->output);
        size_t count = link->connection.encrypted
                           ? tls_write(link->tls, data, link_unsent(link))
                           : wire_write(&link->wire, data, link_unsent(link));
        if (count == 0)
            break;
        buffer_consume(&link->output, count);
        /* The system takes bytes for a dead server too, so they never excuse a missing reply. */
        if (!link->reply_due)
            restart_deadline(link);
    }
    has_failed(link);
}

size_t link_unsent(const struct link *link)
{
    return buffer_length(&link->output);
}

void link_expect(struct link *link, bool reply_due)
{
    if (reply_due != link->reply_due)
        restart_deadline(link);
    link->reply_due = reply_due;
}

void link_start_tls(struct link *link, size_t leftover)
{
    if (link->phase != OPEN || link->connection.encrypted)
        return;
    if (leftover > 0 || link_unsent(link) > 0 || wire_has_input(&link->wire))
        tls_explain_tampering(link->server, &link->error);
    else if (!link->tls)
        link->tls = tls_new(link->server, &link->wire, &link->certificate, &link->error);
    if (has_failed(link))
        return;
    link->phase = HANDSHAKING;
    restart_deadline(link);
    shake_hands(link);
    has_failed(link);
}
