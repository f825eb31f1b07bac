/* The two ways out for a finished message. Both block until there is something to report. */
#ifndef OUTBOX_TRANSPORT_H
#define OUTBOX_TRANSPORT_H

#include <stdatomic.h>

#include "draft/envelope.h"
#include "popview.h"

struct transport {
    const struct envelope *envelope;
    int message_fd;
    int cancel_fd; /* readable once the person has cancelled */
    _Atomic uint64_t sent_size;
    _Atomic uint64_t total_size;
};

/*
 * Drives submit until its outcome is other than WORKING. error says why unless that is ACCEPTED or
 * NEEDS_PASSWORD.
 */
enum popview_outcome transport_by_server(struct transport *transport, struct popview_submit *submit,
                                         GError **error);

/* Runs a command such as sendmail, away from the terminal if detached is set. */
enum popview_outcome transport_by_command(struct transport *transport, const char *line,
                                          bool detached, GError **error);

#endif
