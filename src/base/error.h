/*
 * An error that owns its texts. It never allocates, so reporting cannot fail, there is nothing to
 * free, and assignment copies it. {0} is "no error".
 */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "popview.h"

struct error {
    enum popview_error_kind kind;
    char explanation[1024];
    char server_words[512];
};

/*
 * Replaces the error and forgets the server's words. The arguments may point into the error itself.
 * Returns false, so that a failing function can end with "return error_set(...)".
 */
bool error_set(struct error *error, enum popview_error_kind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool error_set_memory(struct error *error);
/* Call after error_set. The words are cut to fit, lose their line end, and NULs become spaces. */
void error_set_words(struct error *error, const char *words, size_t length);
void error_clear(struct error *error);

/* The public form, which points into error. */
struct popview_error error_view(const struct error *error);

#endif
