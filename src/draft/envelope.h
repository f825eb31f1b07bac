/* Who a draft is from and who gets it. */
#ifndef DRAFT_ENVELOPE_H
#define DRAFT_ENVELOPE_H

#include <stdint.h>

#include "draft/draft.h"

struct envelope {
    char *sender;
    GStrv recipients; /* from To, Cc and Bcc: at least one, and each once */
};

/* Checks all that can keep draft from being sent, its attachments too. NULL on failure. */
struct envelope *envelope_new(const struct draft *draft, GError **error);
void envelope_free(struct envelope *envelope);

/* Whether a header of that name holds a list of addresses. */
bool envelope_is_address_header(const char *name);

/* Appends the mailboxes of every header of that name to a list from mail_addresses_new. */
bool envelope_addresses(const struct draft *draft, const char *name, GPtrArray *list,
                        GError **error);

/* Opens a file to attach, which must be a regular one. -1 on failure. size may be NULL. */
int envelope_open_attachment(const char *path, uint64_t *size, GError **error);

#endif
