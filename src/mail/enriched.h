/* text/enriched (RFC 1896) and its forerunner text/richtext. */
#ifndef MAIL_ENRICHED_H
#define MAIL_ENRICHED_H

#include "mail/span.h"

/* The words without their formatting. The caller frees the result. */
GString *enriched_to_plain(struct span text);

#endif
