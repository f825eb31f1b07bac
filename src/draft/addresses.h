/*
 * Address lists that mail is sent to. Unlike mail/address.h, which makes the best of what arrives,
 * these never guess: a recipient that is not understood is an error.
 */
#ifndef DRAFT_ADDRESSES_H
#define DRAFT_ADDRESSES_H

#include <glib.h>
#include <stdbool.h>

#include "mail/address.h"

/* Whether addr, which is UTF-8, is exactly one address that SMTP can carry. */
bool draft_address_is_valid(const char *addr);

/* Appends the mailboxes in value to a list from mail_addresses_new. header is for the error. */
bool draft_addresses_parse(GPtrArray *list, const char *header, const char *value, GError **error);

/* Appends a mailbox with a valid addr to a header's value, as draft_addresses_parse reads it. */
void draft_addresses_append(GString *value, const struct mail_address *address);

/* A valid addr with its domain in ASCII, as servers want it. The caller frees it. */
char *draft_address_for_wire(const char *addr);

#endif
