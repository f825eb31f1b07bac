/* The two codes that bodies and headers share: base64 and hexadecimal escapes. */
#ifndef MAIL_DIGITS_H
#define MAIL_DIGITS_H

#include <stdint.h>

#include "mail/span.h"

/* 0 to 63, or -1. */
int base64_digit(unsigned char byte);

/* The bits that did not fill a byte yet. All zero to start. */
struct base64_state {
    uint32_t bits;
    unsigned count;
};

/* Skips foreign bytes, and goes on after padding: some mailers encode in chunks. */
void base64_append(GString *out, struct base64_state *state, struct span text);

/* Decodes "=41" or "%41", as mark says. A mark that starts no escape stands for itself. */
void unescape_append(GString *out, struct span text, char mark);

/* How many bytes at the end of text are an unfinished escape. */
size_t unescape_unfinished(struct span text, char mark);

#endif
