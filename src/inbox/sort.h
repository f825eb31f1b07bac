/* Keeps an inbox's ids in the order of its sort. */
#ifndef INBOX_SORT_H
#define INBOX_SORT_H

struct inbox;

/* Drops departed ids from listing.sorted, and moves those without ENTRY_SORTED to their place. */
void sort_update(struct inbox *inbox);

#endif
