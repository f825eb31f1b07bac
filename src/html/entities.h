/* Character references, for the simple parser: every numeric one, and the names that mail uses. */
#ifndef HTML_ENTITIES_H
#define HTML_ENTITIES_H

#include <glib.h>

/* Replaces the content of out by text with its references decoded. NULs are dropped. */
void html_decode_entities(GString *out, const char *text, size_t length);

#endif
