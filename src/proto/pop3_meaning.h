/* What a POP3 server's capabilities and refusals mean (RFC 2449, 3206 and 6856). No I/O. */
#ifndef PROTO_POP3_MEANING_H
#define PROTO_POP3_MEANING_H

#include "popview.h"
#include "proto/pop_reply.h"

struct pop3_capabilities {
    bool top, uidl, user, pipelining, utf8;
    unsigned mechanisms; /* SASL_BIT of each */
    int expire_days;     /* or POPVIEW_EXPIRE_UNSTATED or POPVIEW_EXPIRE_NEVER */
    unsigned login_delay;
    char implementation[256];
};

#define POP3_NO_CAPABILITIES ((struct pop3_capabilities){.expire_days = POPVIEW_EXPIRE_UNSTATED})

/* Adds one line of CAPA's reply. A value replaces an earlier one, as the user's own should. */
void pop3_add_capability(struct pop3_capabilities *capabilities, struct slice line);

/* The kind that a refusal's response code names: POPVIEW_OK if there is none that we know. */
enum popview_error_kind pop3_response_code(struct slice text);
/* Why a login was refused, by the code or else by the words. */
enum popview_error_kind pop3_login_refusal(struct slice text, enum popview_error_kind otherwise);

#endif
