/*
 * Seven-bit charsets that iconv lacks, or cannot go on with after an error, rewritten as ones that
 * it reads well. The caller frees each result.
 */
#ifndef MAIL_STATEFUL_H
#define MAIL_STATEFUL_H

#include "mail/span.h"

/* The charset whose escape sequences bytes hold, or NULL. */
const char *stateful_detect(struct span bytes);

/* iconv's name for the ISO-2022-JP that bytes use; NULL if only the vendors' one has it. */
const char *stateful_jis_variant(struct span bytes);

/* Covers the vendors' additions: circled digits, IBM kanji and half-width katakana. */
GString *stateful_jis_to_cp932(struct span bytes);

GString *stateful_hz_to_gb(struct span bytes);
GString *stateful_utf7_to_utf16be(struct span bytes);

#endif
