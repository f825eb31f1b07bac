/*
 * One non-blocking byte stream to a server: a socket or a tunnel, plain or under TLS.
 *
 * One turn of its owner is: link_process, link_read until it gives 0, link_write, link_flush, and
 * then a look at link_state. Every function is harmless in every state.
 */
#ifndef NET_LINK_H
#define NET_LINK_H

#include "base/buffer.h"
#include "base/error.h"
#include "popview.h"

enum link_state {
    LINK_CONNECTING, /* also the TLS handshake, and so again after link_start_tls */
    LINK_OPEN,       /* if encrypted, the server is verified */
    LINK_FAILED      /* for good, and the descriptors are closed: see link_error */
};

struct link;

/*
 * Starts to connect, with TLS if that is implicit. server must outlive the link. Settings that fail
 * server_check give a FAILED link. NULL only when memory is short.
 */
struct link *link_open(const struct popview_server *server);
/* Closes at once, drops what is unsent, and frees. Takes NULL. */
void link_close(struct link *link);
/* Closes likewise, but leaves a FAILED link whose connection details can still be read. */
void link_abort(struct link *link);

size_t link_fds(const struct link *link, struct pollfd fds[POPVIEW_MAX_FDS]);
/* As for poll. It is 0 while TLS holds input that link_read has not taken. */
int link_timeout(const struct link *link);
/* Advances connecting, sends what is queued, and fails the link if a deadline has passed. */
void link_process(struct link *link);

enum link_state link_state(const struct link *link);
/*
 * Why it FAILED. The end of input is POPVIEW_ERROR_CLOSED, with or without close_notify, and comes
 * only after all input was read: whether it cut a reply short is for the caller to judge.
 */
const struct error *link_error(const struct link *link);
/* Also filled after a certificate was refused. The texts live until link_close. */
const struct popview_connection *link_connection(const struct link *link);

/* Appends at most limit bytes of input and returns how many. 0: none now, or the link FAILED. */
size_t link_read(struct link *link, struct buffer *input, size_t limit);
/*
 * Queues bytes, which are wiped once sent. While CONNECTING they wait, and go out in the same
 * flight as the end of the handshake. False if the link has FAILED, as it does when memory is
 * short.
 */
bool link_write(struct link *link, const void *data, size_t length);
/* Sends what the system takes now. */
void link_flush(struct link *link);
/* Queued bytes that have not left. After a failure, those that the server cannot have got. */
size_t link_unsent(const struct link *link);

/*
 * Says whether the server owes a reply; true at first, for the greeting. While it does, the link
 * fails when no byte comes for the server's timeout; otherwise, when queued bytes stall that long.
 */
void link_expect(struct link *link, bool reply_due);

/*
 * Starts TLS after the server agreed to STLS or STARTTLS. leftover is how many bytes the caller has
 * read beyond that reply: any such plaintext, here or still in the socket, fails the link.
 */
void link_start_tls(struct link *link, size_t leftover);

#endif
