/* TLS 1.2 or later over a wire, with the server verified before any byte is exchanged. */
#ifndef NET_TLS_H
#define NET_TLS_H

#include "base/error.h"
#include "net/certificate.h"
#include "net/wire.h"

struct tls;

/*
 * Needs no connection yet. All four arguments must outlive it: it fills certificate, and reports
 * each of its own faults in error. An end of the wire is not one of those. NULL on failure.
 */
struct tls *tls_new(const struct popview_server *server, struct wire *wire,
                    struct certificate *certificate, struct error *error);
/* Takes NULL. */
void tls_free(struct tls *tls);

/* While it is loading its authorities, call tls_load_more without waiting. */
bool tls_is_loading(const struct tls *tls);
void tls_load_more(struct tls *tls);

/* True once the handshake is complete. */
bool tls_handshake(struct tls *tls);
bool tls_wants_write(const struct tls *tls);
/* Static strings. */
const char *tls_version(const struct tls *tls);
const char *tls_cipher(const struct tls *tls);

/* As wire_read and wire_write. After a write that gave 0, offer the same bytes again. */
size_t tls_read(struct tls *tls, void *data, size_t size);
size_t tls_write(struct tls *tls, const void *data, size_t length);
/* Whether tls_read may have more although the wire has none. */
bool tls_may_hold_input(const struct tls *tls);
void tls_say_goodbye(struct tls *tls);

/* For plain text that follows the server's consent to STLS or STARTTLS. */
void tls_explain_tampering(const struct popview_server *server, struct error *error);

#endif
