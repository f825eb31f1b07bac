/*
 * The draft that an editor opens with. Whatever the original holds, it reaches the draft only as
 * the value of these headers, as a valid address, or as body text.
 */
#ifndef DRAFT_START_H
#define DRAFT_START_H

#include "draft/author.h"
#include "draft/draft.h"

struct mail_message;

/* These fail only if the signature cannot be read or an attachment cannot be kept. */
struct draft *draft_compose(const struct draft_author *author, GError **error);

struct draft *draft_reply(const struct draft_author *author, const struct mail_message *original,
                          bool to_all, GError **error);

/* The original's text goes into the body. Its attachments are saved in folder and attached. */
struct draft *draft_forward(const struct draft_author *author, const struct mail_message *original,
                            const char *folder, GError **error);

#endif
