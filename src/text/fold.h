/* Matching that is blind to case in any script, and to how accents are composed. Takes UTF-8. */
#ifndef TEXT_FOLD_H
#define TEXT_FOLD_H

#include <stdbool.h>
#include <stddef.h>

struct text_match {
    size_t offset;
    size_t length;
};

/* The form that the functions below look for. The caller frees it with g_free. */
char *text_fold(const char *text);

/* The first match of folded in text, in text's own bytes. match may be NULL. Allocates nothing. */
bool text_find_folded(const char *text, size_t length, const char *folded,
                      struct text_match *match);
bool text_contains_folded(const char *text, const char *folded);

#endif
