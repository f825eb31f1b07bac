/*
 * A draft on disk, with what has become of it. An open item is locked, so two popviews cannot both
 * send it. Every change is fsynced before its call returns. doc/sending.md describes the files.
 */
#ifndef OUTBOX_ITEM_H
#define OUTBOX_ITEM_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

#include "draft/draft.h"

enum outbox_state {
    OUTBOX_POSTPONED,
    OUTBOX_FAILED, /* nobody got it */
    /* From here on someone may have it, so sending it again needs the person's word. */
    OUTBOX_UNKNOWN,
    OUTBOX_PARTIAL,
    OUTBOX_SENT /* kept only because the copy in Sent could not be made */
};

/* Read the members freely, and change them through the functions. */
struct outbox_item {
    char *id; /* sorts by the time of creation */
    char *folder;
    char *text_path;    /* the draft's text form, which an editor may change */
    char *files_folder; /* for attachments that have no other home; made by whoever needs it */
    char *account;      /* the name of the account that it was written in */
    enum outbox_state state;
    char *reason; /* whole sentences about the state, or "" */
    int lock;     /* -1 in an item from outbox_list, which only outbox_item_load may be given */
};

/* The folder that holds all items. It may not exist. The caller frees it. */
char *outbox_folder(void);

/* These return NULL on failure. A new item has no text, and vanishes if it is freed without. */
struct outbox_item *outbox_item_create(const char *account, GError **error);
struct outbox_item *outbox_item_open(const char *id, GError **error);

/* Every item that has a text, newest first and not locked. Release it with g_ptr_array_unref. */
GPtrArray *outbox_list(void);

/* Whether an item from outbox_list is open somewhere, in this process or another. */
bool outbox_item_is_busy(const struct outbox_item *item);

/* Unlocks it. NULL is allowed. */
void outbox_item_free(struct outbox_item *item);

/* The first limit bytes of the text, or NULL. */
GString *outbox_item_load(const struct outbox_item *item, size_t limit, GError **error);

/* These two replace the text. On failure the old one stands. */
bool outbox_item_store_text(struct outbox_item *item, const GString *text, GError **error);
bool outbox_item_store(struct outbox_item *item, const struct draft *draft, GError **error);

bool outbox_item_set_state(struct outbox_item *item, enum outbox_state state, const char *reason,
                           GError **error);

bool outbox_item_may_have_arrived(const struct outbox_item *item);

/* Deletes it from the disk. The caller still frees it. */
bool outbox_item_remove(struct outbox_item *item, GError **error);

#endif
