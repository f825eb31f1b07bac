/*
 * The Mail Transfer Protocol (RFC 780). Several recipients go by the scheme that the receiver
 * prefers, or one MAIL each. An offer to forward (151) is taken; an offer to let the operator guess
 * at an unknown user (152) is aborted and counts as a refusal. A probe says NOOP and HELP.
 */
#ifndef PROTO_MTP_H
#define PROTO_MTP_H

#include "proto/smtp_job.h"

extern const struct smtp_dialect mtp_dialect;

#endif
