/* Who a reply goes to. */
#ifndef DRAFT_RESPONDENTS_H
#define DRAFT_RESPONDENTS_H

#include "draft/author.h"
#include "mail/message.h"

/*
 * Fills in the values of To and, for a reply to all, Cc; otherwise cc is NULL. Nobody is named
 * twice, and the author only if there is nobody else.
 */
void respondents_find(const struct draft_author *author, const struct mail_message *original,
                      GString *to, GString *cc);

#endif
