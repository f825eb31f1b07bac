/* Values with parameters: Content-Type and Content-Disposition (RFC 2045, RFC 2231). */
#ifndef MAIL_PARAMS_H
#define MAIL_PARAMS_H

#include "mail/charset.h"

/* What stands before the parameters: "text/plain", "attachment". */
struct span params_subject(struct span value);

/* A parameter's bytes, with its sections joined; NULL if it is absent or empty. */
GString *params_bytes(struct span value, const char *name);

/* The same as safe one-line UTF-8, for g_free. */
char *params_text(struct span value, const char *name, const struct charset_hints *hints);

/* Whether a parameter has this value, in any letter case. */
bool params_has(struct span value, const char *name, const char *wanted);

struct charset params_charset(struct span value);

#endif
