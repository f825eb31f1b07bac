/* Where copies go. After destination_new, every call blocks and belongs on the writer's thread. */
#ifndef INBOX_DESTINATION_H
#define INBOX_DESTINATION_H

#include "inbox/copying.h"

struct destination;

/* All that a write needs to know of a message, apart from the inbox. */
struct parcel {
    int fd;
    char *key; /* for a Maildir, NULL or an identity_key */
    char *sender;
    char *subject;
    int64_t date; /* 0 if there is none */
    bool seen;
};

/* Touches no file yet. */
struct destination *destination_new(enum copying_target target, const char *path, size_t count);
void destination_free(struct destination *destination);

bool destination_open(struct destination *destination, GError **error);
bool destination_write(struct destination *destination, const struct parcel *parcel,
                       GError **error);

/* Once it is open, and from any thread: a Maildir's canonical path, and a spool's file. */
const char *destination_maildir(const struct destination *destination);
int destination_spool_fd(const struct destination *destination);

#endif
