/* text/plain; format=flowed (RFC 3676). */
#ifndef MAIL_FLOWED_H
#define MAIL_FLOWED_H

#include "mail/span.h"

/* Each paragraph as one line, after its quote marks and a space. The caller frees the result. */
GString *flowed_join(struct span text, bool delsp);

#endif
