/* Tells text from the many characters that mail is padded with. */
#ifndef HTML_BLANK_H
#define HTML_BLANK_H

#include <stddef.h>

enum html_character {
    HTML_VISIBLE,
    HTML_SPACE,      /* a run of them counts as one */
    HTML_HARD_SPACE, /* each counts */
    HTML_JOINER      /* has no width, and a meaning only inside a word */
};

/* The first character of text, which need not be valid, and in *size its bytes. length > 0. */
enum html_character html_classify(const char *text, size_t length, size_t *size);

size_t html_count_visible(const char *text, size_t length);

#endif
