/* Another's text inside a reply. */
#ifndef DRAFT_QUOTE_H
#define DRAFT_QUOTE_H

#include <glib.h>

/*
 * Appends UTF-8 text one level of quoting deeper. The author's signature is left out, and lines
 * that are whole paragraphs are wrapped.
 */
void quote_append(GString *out, const char *text);

#endif
