/* Finding URLs in text, and telling where a link really leads. */
#ifndef TEXT_LINKS_H
#define TEXT_LINKS_H

#include "text/fold.h"

/* The first URL in text, which need not be valid UTF-8, less the punctuation around it. */
bool link_find(const char *text, size_t length, struct text_match *url);

/* The host that a browser would contact, in lower-case ASCII, or NULL. Free it with g_free. */
char *link_host(const char *target);

/* Whether text is the target itself, but for a usual scheme or a final slash. */
bool link_is_spelled_out(const char *target, const char *text);

/* Why a link with this text may mislead, as a translated sentence, or NULL. Free it with g_free. */
char *link_warning(const char *target, const char *text);

#endif
