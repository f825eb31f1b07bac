/* One visit to a maildrop by a subcommand: an inbox and the loop that waits for it. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "inbox/inbox.h"

struct batch_wait {
    bool (*is_over)(void *context);
    char *(*describe)(void *context); /* NULL, or the progress line, which is freed for it */
    void *context;
    bool watches_input; /* also over once standard input is readable */
};

/* Logs in and waits until the inbox is complete. NULL on failure. */
struct inbox *batch_open(const struct account *account, enum inbox_mode mode, GError **error);

/* Runs the inbox and prints its notices. Fails if the connection does before the wait is over. */
bool batch_wait(struct inbox *inbox, const struct batch_wait *wait, GError **error);

/* Deletes exactly these messages, or fails. *report, which lasts as long as inbox, says so. */
bool batch_delete(struct inbox *inbox, const GArray *ids, const char **report, GError **error);

/* Logs out without deleting anything. The rows stay readable. */
void batch_leave(struct inbox *inbox);

/* Leaves if it has not yet, and frees inbox. NULL is allowed. */
void batch_close(struct inbox *inbox);

#endif
