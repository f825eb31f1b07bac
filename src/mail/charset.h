/* From bytes in any charset, rightly labelled or not, to UTF-8. */
#ifndef MAIL_CHARSET_H
#define MAIL_CHARSET_H

#include "mail/span.h"

struct mail_charset {
    const char *name;        /* for mail_render_options */
    const char *description; /* pass it through _() */
};

/* The charsets to offer for reading a message again. A static array. */
const struct mail_charset *mail_charsets(size_t *count);

/* Whether a label, as mail or a user would spell it, can be converted here. */
bool mail_charset_known(const char *label);

/* A charset by the name that iconv knows; "" is none. */
struct charset {
    char name[32];
};

/* What label means in practice: misspellings are mended, and it is widened as browsers do. */
struct charset charset_from_label(struct span label);

/* What is known about a text besides its label. All zero is nothing. */
struct charset_hints {
    struct charset forced;   /* the user's choice, which beats everything */
    struct charset context;  /* that of the rest of the message */
    struct charset fallback; /* the user's setting */
    struct charset guessed;  /* from more text of the same origin */
    struct span headers; /* the block that the text is from, for a guess from its encoded words */
    bool cut;            /* the text may end inside a character */
};

/* Hints that hold only a fallback label, which may be NULL. */
struct charset_hints charset_hints_new(const char *fallback);

/* Judges by the lines that are not UTF-8; none if there is no such line. */
struct charset charset_guess(struct span text);

/* Appends bytes as valid UTF-8, which may hold NULs and controls. Returns the charset used. */
struct charset charset_decode(GString *out, struct span bytes, struct charset label,
                              const struct charset_hints *hints);

#endif
