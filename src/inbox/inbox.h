/*
 * One account as a front end sees it: the maildrop, its summaries, and what is stored about it.
 * No call waits for the network, and all calls and callbacks belong to one thread.
 *
 * The rest of the interface is in list.h, marks.h, commit.h, groups.h, download.h, reading.h and
 * copying.h. Free readings and copyings before their inbox.
 */
#ifndef INBOX_INBOX_H
#define INBOX_INBOX_H

#include <glib.h>
#include <poll.h>
#include <stdbool.h>

#include "inbox/row.h"
#include "popview.h"

#define INBOX_MAX_FDS (POPVIEW_MAX_FDS + 3)

struct account;
struct inbox;

enum inbox_mode {
    /* Restores and stores marks, reconnects, checks for new mail and releases the lock. */
    INBOX_READER,
    /* For subcommands: fails rather than retries. A reader's marks show but are never sent. */
    INBOX_BATCH_HEADERS,
    /* The same without fetching headers, for messages named by number or UID. */
    INBOX_BATCH_IDENTITIES,
    /* Fetches headers only from a server whose UIDs do not tell all its messages apart. */
    INBOX_BATCH_DISTINCT
};

enum inbox_change {
    INBOX_CHANGED_PROGRESS = 1 << 0, /* counts, order or bytes moved on: repaint at leisure */
    INBOX_CHANGED_SCREEN = 1 << 1    /* something that the person waits for: repaint now */
};

enum inbox_notice_level {
    INBOX_NOTICE_INFO,
    INBOX_NOTICE_WARNING
};

/*
 * Fails only for unusable settings; trouble with stored files becomes a notice. account must
 * outlive the inbox. A reader's list now holds the newest cached rows, for a first paint only.
 */
struct inbox *inbox_open(const struct account *account, enum inbox_mode mode, GError **error);

/* Loads the rest of the cache and begins to connect. Call it once, before acting on any key. */
void inbox_start(struct inbox *inbox);

/* Leaves politely and deletes nothing: process until the state is CLOSED. Marks stay stored. */
void inbox_close(struct inbox *inbox);

/* Stores what is pending and hangs up without QUIT. The right ending after a signal, too. */
void inbox_free(struct inbox *inbox);

/* For the caller's poll. Ask again after any other call. A timeout of -1 is none. */
size_t inbox_fds(const struct inbox *inbox, struct pollfd fds[INBOX_MAX_FDS]);
int inbox_timeout(const struct inbox *inbox);

/* Does a few milliseconds of work and returns a mask of inbox_change. Harmless at any time. */
unsigned inbox_process(struct inbox *inbox);

const struct account *inbox_account(const struct inbox *inbox);

/* Valid until the next inbox call. Its texts are untrusted: see server_error.h and text/safe.h. */
const struct popview_status *inbox_status(struct inbox *inbox);

/* The server has confirmed every row and, if the mode asks for headers, all of them are here. */
bool inbox_is_complete(struct inbox *inbox);

/* Ahead of time, or when the state is NEEDS_PASSWORD. The caller wipes its own copy. */
void inbox_set_password(struct inbox *inbox, const char *password);

/* Checks for new mail, or tries again while offline. */
void inbox_refresh(struct inbox *inbox);

/* POP2 only. Fails while there are marks. */
bool inbox_select_folder(struct inbox *inbox, const char *name, GError **error);

/* The oldest thing to tell the person, as safe text, or NULL. The caller frees it. */
char *inbox_take_notice(struct inbox *inbox, enum inbox_notice_level *level);

/* Every message, oldest first, whatever the filter. Valid until the next inbox_process. */
const popview_id *inbox_messages(const struct inbox *inbox, size_t *count);

/* Any id that was ever handed out is allowed. The texts last until the next inbox_process. */
struct inbox_row inbox_row(const struct inbox *inbox, popview_id id);

size_t inbox_unread_count(const struct inbox *inbox);

#endif
