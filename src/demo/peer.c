#include "demo/peer.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/err.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    BLOCK_SIZE = 16 * 1024,
    LINE_LIMIT = 1024 * 1024,
    STRANGER_TIMEOUT_MS = 10 * 1000
};

struct demo_peer {
    int fd;
    int stop_fd;
    int timeout_ms;
    SSL *tls;
    bool broken;
    GString *input;
    GString *line;
    GString *output;
};

static bool await(int fd, short events, int stop_fd, int timeout_ms)
{
    struct pollfd fds[] = {{.fd = fd, .events = events}, {.fd = stop_fd, .events = POLLIN}};
    int ready;
    do
        ready = poll(fds, G_N_ELEMENTS(fds), timeout_ms);
    while (ready < 0 && errno == EINTR);
    return ready > 0 && !fds[1].revents;
}

/* Waits for whatever an unfinished TLS call needs, or gives the connection up. */
static void await_tls(struct demo_peer *peer, int result)
{
    int need = SSL_get_error(peer->tls, result);
    bool waiting = need == SSL_ERROR_WANT_READ || need == SSL_ERROR_WANT_WRITE;
    short events = need == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT;
    peer->broken = !waiting || !await(peer->fd, events, peer->stop_fd, peer->timeout_ms);
    ERR_clear_error();
}

static void flush(struct demo_peer *peer)
{
    while (peer->output->len > 0 && !peer->broken) {
        int result = SSL_write(peer->tls, peer->output->str, (int)peer->output->len);
        if (result > 0)
            break;
        await_tls(peer, result);
    }
    g_string_truncate(peer->output, 0);
}

struct demo_peer *demo_peer_accept(int listener, SSL_CTX *tls, int stop_fd)
{
    int fd = -1;
    while (fd < 0) {
        if (!await(listener, POLLIN, stop_fd, -1))
            return NULL;
        fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    }
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    struct demo_peer *peer = g_new(struct demo_peer, 1);
    *peer = (struct demo_peer){.fd = fd,
                               .stop_fd = stop_fd,
                               .timeout_ms = STRANGER_TIMEOUT_MS,
                               .tls = SSL_new(tls),
                               .input = g_string_new(NULL),
                               .line = g_string_new(NULL),
                               .output = g_string_new(NULL)};
    peer->broken = !peer->tls || !SSL_set_fd(peer->tls, fd);
    if (!peer->broken)
        SSL_set_accept_state(peer->tls);
    return peer;
}

void demo_peer_close(struct demo_peer *peer)
{
    flush(peer);
    if (!peer->broken)
        SSL_shutdown(peer->tls);
    SSL_free(peer->tls);
    ERR_clear_error();
    close(peer->fd);
    g_string_free(peer->input, TRUE);
    g_string_free(peer->line, TRUE);
    g_string_free(peer->output, TRUE);
    g_free(peer);
}

void demo_peer_trust(struct demo_peer *peer)
{
    peer->timeout_ms = -1;
}

GString *demo_peer_read(struct demo_peer *peer)
{
    const char *end;
    while (!(end = memchr(peer->input->str, '\n', peer->input->len))) {
        flush(peer);
        if (peer->broken || peer->input->len > LINE_LIMIT)
            return NULL;
        char block[BLOCK_SIZE];
        int result = SSL_read(peer->tls, block, sizeof block);
        if (result > 0)
            g_string_append_len(peer->input, block, result);
        else
            await_tls(peer, result);
    }
    gssize length = end - peer->input->str;
    g_string_truncate(peer->line, 0);
    g_string_append_len(peer->line, peer->input->str, length - (length > 0 && end[-1] == '\r'));
    g_string_erase(peer->input, 0, length + 1);
    return peer->broken ? NULL : peer->line;
}

void demo_peer_write(struct demo_peer *peer, const char *data, size_t length)
{
    g_string_append_len(peer->output, data, (gssize)length);
    if (peer->output->len >= BLOCK_SIZE)
        flush(peer);
}

void demo_peer_say(struct demo_peer *peer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(peer->output, format, arguments);
    va_end(arguments);
    demo_peer_write(peer, "\r\n", 2);
}
