/* One client of a demo server: lines over TLS. The calls block until the demo is stopped. */
#ifndef DEMO_PEER_H
#define DEMO_PEER_H

#include <glib.h>
#include <openssl/ssl.h>
#include <stdbool.h>

struct demo_peer;

/* Waits for a client of a non-blocking listener. NULL once stop_fd is readable. */
struct demo_peer *demo_peer_accept(int listener, SSL_CTX *tls, int stop_fd);

/* Sends what is queued and hangs up. */
void demo_peer_close(struct demo_peer *peer);

/* Until this is called, a silent client is dropped after a few seconds. */
void demo_peer_trust(struct demo_peer *peer);

/* The next line without its end, valid until the next read. NULL when the client has gone. */
GString *demo_peer_read(struct demo_peer *peer);

/* These queue their output until a read has to wait, so pipelined commands share packets. */
void demo_peer_write(struct demo_peer *peer, const char *data, size_t length);
void demo_peer_say(struct demo_peer *peer, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
