/* From bytes in any charset, rightly labelled or not, to UTF-8. */
#ifndef MAIL_CHARSET_H
#define MAIL_CHARSET_H

#include <stdbool.h>
#include <stddef.h>

struct mail_charset {
    const char *name;        /* for mail_render_options */
    const char *description; /* pass it through _() */
};

/* The charsets to offer for reading a message again. A static array. */
const struct mail_charset *mail_charsets(size_t *count);

/* Whether a label, as mail or a user would spell it, can be converted here. */
bool mail_charset_known(const char *label);

/* What is known about a text besides its label. Each may be NULL. */
struct charset_hints {
    const char *forced;   /* the user's choice, which beats everything */
    const char *context;  /* the charset of the rest of the message */
    const char *fallback; /* the user's setting */
};

#endif
