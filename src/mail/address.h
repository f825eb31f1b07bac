/* Address lists as mail really writes them. */
#ifndef MAIL_ADDRESS_H
#define MAIL_ADDRESS_H

#include <glib.h>

#include "mail/charset.h"
#include "mail/span.h"

/* Safe one-line UTF-8. In damaged mail either may be "", and addr need not be a valid address. */
struct mail_address {
    char *name;
    char *addr;
};

/* An empty array that owns its struct mail_address items. Release it with g_ptr_array_unref. */
GPtrArray *mail_addresses_new(void);

/* Appends the mailboxes in a raw header value. Groups are flattened. */
void mail_addresses_parse(GPtrArray *addresses, struct span value,
                          const struct charset_hints *hints);

#endif
