/* A draft as the MIME message that is sent. */
#ifndef DRAFT_ENCODE_H
#define DRAFT_ENCODE_H

#include "draft/draft.h"

struct encode_options {
    const char *message_id; /* with its angle brackets; used unless the draft has one */
    bool hide_lone_dots;    /* for sendmail, which without -oi ends a message at such a line */
};

/*
 * Writes the message to an empty file, with LF line ends and without Bcc. Unless the draft is
 * formed, the body is 7-bit. Attachments are streamed, which takes time. draft must have passed
 * envelope_new.
 */
bool encode_draft(const struct draft *draft, const struct encode_options *options, int fd,
                  GError **error);

#endif
