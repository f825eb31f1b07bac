/* The demo's messages, in memory. Any thread may call these functions. */
#ifndef DEMO_MAILBOX_H
#define DEMO_MAILBOX_H

#include <glib.h>
#include <stdbool.h>

struct demo_mailbox;

struct demo_message {
    GString *text; /* CRLF line ends, the last line included */
    unsigned uid;
    bool deleted; /* belongs to whoever holds the lock */
};

struct demo_mailbox *demo_mailbox_new(void);
void demo_mailbox_free(struct demo_mailbox *mailbox);

/* Copies text, whose lines may end in LF or CRLF. */
void demo_mailbox_deliver(struct demo_mailbox *mailbox, const GString *text);

/*
 * The messages that are there now, oldest first, or NULL if another session keeps the lock. They
 * stay valid until demo_mailbox_unlock, which takes the array back.
 */
GPtrArray *demo_mailbox_lock(struct demo_mailbox *mailbox);

/* Removes the deleted messages if commit is set, and otherwise restores them. */
void demo_mailbox_unlock(struct demo_mailbox *mailbox, GPtrArray *messages, bool commit);

#endif
