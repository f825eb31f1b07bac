/* Input as a whole. */
#ifndef SUPPORT_STREAM_H
#define SUPPORT_STREAM_H

#include <glib.h>
#include <stddef.h>

/* Reads until the end or until it has limit bytes. NULL, with the cause in errno, on failure. */
GString *stream_read(int fd, size_t limit);

#endif
