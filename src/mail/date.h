/* Dates as mail really writes them. */
#ifndef MAIL_DATE_H
#define MAIL_DATE_H

#include <stdint.h>

#include "mail/span.h"

/* UTC seconds, within the years 1 to 9999. A date that names no zone counts as UTC. */
bool date_parse(struct span value, int64_t *utc_seconds);

/* The Date of a header block or, if that is unusable, the time of its newest Received. */
bool date_of_message(struct span date, struct span received, int64_t *utc_seconds);

#endif
