/* Deleting the marked messages, after copying them to the trash if the account has one. */
#ifndef INBOX_COMMIT_H
#define INBOX_COMMIT_H

#include "inbox/inbox.h"

enum commit_phase {
    COMMIT_NONE,
    COMMIT_COPYING, /* to the trash */
    COMMIT_DELETING,
    COMMIT_DONE,
    COMMIT_FAILED,  /* the marks that are left stand, and the inbox stays open */
    COMMIT_IN_DOUBT /* the same, but QUIT went out: the next login settles it */
};

struct commit_status {
    enum commit_phase phase;
    size_t total;
    size_t copied;
    size_t deleted; /* for certain */
    uint64_t deleted_size;
    const char *message; /* once it is over: what to tell the person, as safe text */
    int exit_status;     /* once it is over */
};

/* Call it only on the person's yes. Does nothing while a commit is under way. */
void commit_start(struct inbox *inbox, enum popview_after_commit after);

/* Makes it end as FAILED. False if it is too late. */
bool commit_cancel(struct inbox *inbox);

/* Of the latest commit. Valid until the next one starts. */
const struct commit_status *commit_status(const struct inbox *inbox);
bool commit_is_running(const struct inbox *inbox);

#endif
