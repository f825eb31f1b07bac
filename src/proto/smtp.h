/* SMTP submission (RFC 5321) with STARTTLS, AUTH, SIZE, 8BITMIME and SMTPUTF8. */
#ifndef PROTO_SMTP_H
#define PROTO_SMTP_H

#include "proto/smtp_job.h"

extern const struct smtp_dialect smtp_dialect;

#endif
