/* Appends to an mbox file, in the mboxrd form. */
#ifndef STORE_MBOX_H
#define STORE_MBOX_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/*
 * Appends the whole of the regular file fd with LF line ends, under an fcntl lock and a dot lock,
 * and fsyncs. A failure leaves the mbox as it was, and a file that is no mbox is refused. sender
 * (untrusted, or NULL) and utc_seconds (0: now) go into the From line. Blocks; any thread may call.
 */
bool mbox_append(const char *path, int fd, const char *sender, int64_t utc_seconds, GError **error);

/* Only the form: writes one message to the descriptor to. A failure leaves its cause in errno. */
bool mbox_write(int to, int fd, const char *sender, int64_t utc_seconds);

#endif
