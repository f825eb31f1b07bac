/* Copies messages out of the maildrop in the background: saving, piping, fetching, the trash. */
#ifndef INBOX_COPYING_H
#define INBOX_COPYING_H

#include "inbox/inbox.h"

struct copying;

enum copying_target {
    COPYING_MAILDIR,
    /* Passes over a message that was ever fetched to this Maildir, even if it has moved on. */
    COPYING_MAILDIR_ONCE,
    /* Makes no second copy of a message whose bytes are in this Maildir now. */
    COPYING_MAILDIR_PRESENT,
    COPYING_MBOX,
    /* One message: path is the file. Several, or a path that is a folder: one file each in it. */
    COPYING_EML,
    /* To a file with no name, for a pipe: one message as it is, several as an mbox. */
    COPYING_SPOOL
};

struct copying_status {
    bool finished;
    size_t total;
    size_t copied;
    size_t skipped; /* they were there already */
    uint64_t copied_size;
    /*
     * The first failure. A message that the server will not hand out is passed over; a failure to
     * write ends the job.
     */
    const GError *error;
};

/*
 * The target that a path suggests. A Maildir: an existing one, or a new path with a final slash.
 * Files of their own: another existing folder, or a name that ends in .eml. Otherwise an mbox.
 */
enum copying_target copying_target_for(const char *path);

/* Copies in the order given. path has no ~ left in it, and is NULL for COPYING_SPOOL. */
struct copying *copying_start(struct inbox *inbox, enum copying_target target, const char *path,
                              const popview_id *ids, size_t count);

/* Stops it if it is still running. Finished copies stay. */
void copying_free(struct copying *copying);

const struct copying_status *copying_status(const struct copying *copying);

/* The messages, as popview_id, whose copy is complete and fsynced, skipped ones included. */
const GArray *copying_safe_ids(const struct copying *copying);

/* For a finished COPYING_SPOOL: the file, at offset 0. It stays the job's. */
int copying_spool_fd(const struct copying *copying);

#endif
