/* The rows of an inbox in the order shown: filter, sort, threads, and the part on screen. */
#ifndef INBOX_LIST_H
#define INBOX_LIST_H

#include "inbox/inbox.h"

#define LIST_NO_POSITION SIZE_MAX

struct filter;

/* Unreversed, the newest or largest comes first, and text runs from A to Z. */
enum list_sort {
    LIST_SORT_ARRIVAL,
    LIST_SORT_DATE,
    LIST_SORT_SIZE,
    LIST_SORT_SENDER,
    LIST_SORT_SUBJECT
};

struct list_order {
    enum list_sort sort;
    bool reversed;
    bool threads;
};

struct list_viewport {
    size_t top; /* positions in the list */
    size_t height;
    size_t cursor;
    bool previews; /* the preview pane is showing */
};

struct list_thread {
    unsigned depth; /* 0 for the row that starts a thread */
    size_t replies; /* on that row: how many others the thread has */
    bool folded;    /* on that row: the others are hidden */
    bool last;      /* on the others: no later row has the same parent */
};

size_t list_count(const struct inbox *inbox);
/* POPVIEW_NO_ID past the end. */
popview_id list_id_at(const struct inbox *inbox, size_t position);
/* LIST_NO_POSITION if the message is not shown. */
size_t list_position_of(const struct inbox *inbox, popview_id id);

/*
 * Says what is on screen, so that it is fetched first; cheap when nothing changed. Set it before
 * inbox_start, even while the list is empty. When rows come, go or move, the inbox shifts the
 * viewport to keep the cursor on its message: read it back after every call that can do so.
 */
void list_set_viewport(struct inbox *inbox, struct list_viewport viewport);
struct list_viewport list_viewport(const struct inbox *inbox);

/*
 * Takes filter, or NULL for all. A row joins once enough of it is known to match, and does not
 * leave because it is marked or read later.
 */
void list_set_filter(struct inbox *inbox, struct filter *filter);

/* Every message that passes the filter, folded ones too, as popview_id. The caller unrefs it. */
GArray *list_matches(const struct inbox *inbox);

/* Allowed before inbox_start. */
void list_set_order(struct inbox *inbox, struct list_order order);
struct list_order list_order(const struct inbox *inbox);

/* All zero while threads are off. */
struct list_thread list_thread_at(const struct inbox *inbox, size_t position);
void list_toggle_fold(struct inbox *inbox, size_t position);
void list_fold_all(struct inbox *inbox, bool folded);

/* The message's first words as safe text, or NULL until they come. Valid until the next call. */
const char *list_preview(struct inbox *inbox, popview_id id);

#endif
