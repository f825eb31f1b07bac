/* Saves one message as a file of its own. Both calls block; any thread may make them. */
#ifndef STORE_EML_H
#define STORE_EML_H

#include <glib.h>
#include <stdbool.h>

/*
 * Writes the whole of the regular file fd to path with LF line ends, and fsyncs it and its folder.
 * The name appears only once the file is complete. Fails if path exists.
 */
bool eml_write(const char *path, int fd, GError **error);

/* Likewise, but if "x.eml" exists, writes "x-2.eml" and so on. Returns the path used, to free. */
char *eml_write_numbered(const char *path, int fd, GError **error);

#endif
