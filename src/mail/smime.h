/* Looks inside application/pkcs7-mime. Nothing is verified or decrypted. */
#ifndef MAIL_SMIME_H
#define MAIL_SMIME_H

#include "mail/span.h"

/* The MIME entity that signed data carries, for the caller to free; NULL for anything else. */
GString *smime_signed_content(struct span der);

#endif
