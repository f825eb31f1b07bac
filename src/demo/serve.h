/* The two dialogues that the demo speaks. Each returns when its client is done. */
#ifndef DEMO_SERVE_H
#define DEMO_SERVE_H

#include "demo/mailbox.h"
#include "demo/peer.h"

#define DEMO_USER "you@example.org"

typedef void demo_serve_fn(struct demo_peer *peer, struct demo_mailbox *mailbox,
                           const char *password);

demo_serve_fn demo_serve_pop3;
/* Whoever a message is addressed to, it arrives in mailbox and goes nowhere else. */
demo_serve_fn demo_serve_smtp;

#endif
