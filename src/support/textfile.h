/* Small text files that people edit, however their editor saved them. They may hold secrets. */
#ifndef SUPPORT_TEXTFILE_H
#define SUPPORT_TEXTFILE_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

struct textfile {
    char *bytes;
    size_t length;
    bool exposed; /* other users can read it */
};

/* Fails with the cause in errno: EFBIG past 1 MB. */
bool textfile_read(const char *path, struct textfile *file);
/* Wipes and frees the bytes. */
void textfile_clear(struct textfile *file);

/*
 * Converts UTF-16 and UTF-32 to UTF-8, leaves other bytes as they are, drops byte-order marks and
 * makes every line end LF. NULL if it is not text. Free the result with secret_free.
 */
char *textfile_decode(const char *bytes, size_t length);

#endif
