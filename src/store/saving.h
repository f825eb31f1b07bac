/* What the Maildir, mbox and .eml writers share. A failure leaves its cause in errno. */
#ifndef STORE_SAVING_H
#define STORE_SAVING_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

typedef bool saving_sink_fn(void *context, const char *data, size_t length);

/* Feeds all of the regular file fd to sink, with each CRLF as LF. The offset does not move. */
bool saving_read_lf(int fd, saving_sink_fn *sink, void *context);

/* Writes fd with LF line ends to a new private file in folder and fsyncs it. Free the path. */
char *saving_stage(const char *folder, int fd);

/* Gives a staged file the name path too, and fsyncs its folder. EEXIST if that name is taken. */
bool saving_publish(const char *staged, const char *path);

/* Whether a name in a folder is one that saving_stage makes. */
bool saving_is_staged_name(const char *name);

/* Makes a folder and its missing parents, for the owner only, and fsyncs each new name. */
bool saving_make_folder(const char *path);

/* Says that path could not be written, for the cause in errno. Always returns false. */
bool saving_fail(const char *path, GError **error);

#endif
