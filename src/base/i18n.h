/* Translation marks. The domain is named, because the engine also runs inside other programs. */
#ifndef BASE_I18N_H
#define BASE_I18N_H

#include <libintl.h>

#define _(text) dgettext(PACKAGE, text)
#define P_(one, many, count) dngettext(PACKAGE, one, many, (unsigned long)(count))
/* Marks text in a table; pass it through _() where it is shown. */
#define N_(text) text

#endif
