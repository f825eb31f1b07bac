/* Text from the person's own editor, scripts and files, which carries no charset label. */
#ifndef DRAFT_TYPED_H
#define DRAFT_TYPED_H

#include "mail/charset.h"

/*
 * Any bytes as UTF-8: as they are if valid, else from the locale's charset or a guessed one.
 * guess, unless NULL, was made from the longer text that bytes is part of. The caller frees it.
 */
char *typed_to_utf8(const char *bytes, const struct charset *guess);

/* Drops the blanks around UTF-8 text in place, also the no-break ones that come with pasting. */
char *typed_trim(char *text);

#endif
