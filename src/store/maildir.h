/* Delivers to a Maildir. The calls block; use one handle from one thread at a time. */
#ifndef STORE_MAILDIR_H
#define STORE_MAILDIR_H

#include <glib.h>
#include <stdbool.h>

struct maildir;

/* Makes the folder and its tmp, new and cur where missing, for the owner only. NULL on failure. */
struct maildir *maildir_open(const char *path, GError **error);
void maildir_close(struct maildir *maildir);

/* Absolute and without symbolic links: the destination for state_set_fetched. */
const char *maildir_path(const struct maildir *maildir);

struct maildir_delivery {
    int fd;          /* a regular file with the whole message; its offset does not move */
    const char *key; /* NULL, or an identity_key, which becomes part of the file's name */
    bool seen;       /* into cur with the S flag, not into new */
};

/*
 * Writes the message with LF line ends, and fsyncs it and its folder before it succeeds. If the
 * same bytes are there under the same key already, succeeds without a second copy.
 */
bool maildir_deliver(struct maildir *maildir, const struct maildir_delivery *delivery,
                     GError **error);

#endif
