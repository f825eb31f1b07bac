/* Every message that a drop has known, by id; which number each has; and their order. */
#ifndef DROP_TABLE_H
#define DROP_TABLE_H

#include "popview.h"
#include "proto/pop_reply.h"

#define SIZE_UNKNOWN UINT32_MAX

enum {
    MESSAGE_LIMIT = 2000000,
    UID_LIMIT = 255
};

/* These continue enum popview_message_flag. */
enum {
    MESSAGE_PUBLIC = (1 << 16) - 1,
    MESSAGE_BORN = 1 << 16,      /* this login gave it its id, so its number is beyond doubt */
    MESSAGE_SEEN = 1 << 17,      /* this login showed its headers */
    MESSAGE_PINNED = 1 << 18,    /* marked while it had its present number */
    MESSAGE_CONTESTED = 1 << 19, /* in this login, only headers can tell its number */
    MESSAGE_WANTED = 1 << 20,    /* a preview is owed */
    MESSAGE_SHARED = 1 << 21,    /* another message has, or had, its UID */
    MESSAGE_EXPOSED = 1 << 22,   /* the caller has had some of its text */
    MESSAGE_UNPLACED = 1 << 23,  /* not in the order yet */
    MESSAGE_BROKEN = 1 << 24,    /* asking for it ruins the connection */
    MESSAGE_UNSIZED = 1 << 25,   /* it was once found again with no size to compare */
    MESSAGE_DEEP = 1 << 26,      /* its previews are long ones */

    /* No more headers will come for it. */
    MESSAGE_SETTLED = POPVIEW_LISTED | POPVIEW_REFUSED | POPVIEW_OVERSIZED
};

struct message {
    uint64_t digest;
    uint32_t size;          /* change it with table_set_size */
    uint32_t flags;         /* change them with table_change */
    uint32_t uid_offset;    /* 0 without a UID */
    uint32_t number;        /* 0 unless CONFIRMED */
    uint32_t former_number; /* where to look for it first */
    popview_id next_alike;
};

enum slot_flag {
    SLOT_BOUND = 1 << 0,    /* id is the message with this number */
    SLOT_DOUBTFUL = 1 << 1, /* id is a message with the same UID; headers must decide */
    SLOT_IDENTITY_ASKED = 1 << 2,
    SLOT_SIZED = 1 << 3,
    SLOT_IDENTIFIED = 1 << 4, /* LIST and UIDL have said all that they will */
    SLOT_HEADERS_ASKED = 1 << 5,
    SLOT_PREVIEW_ASKED = 1 << 6,
    SLOT_DELETED = 1 << 7 /* DELE went out, and no RSET or refusal since */
};

/* One message number. Unless BOUND or DOUBTFUL, id is who had the number at the login before. */
struct slot {
    popview_id id;
    uint32_t size;
    uint32_t flags;
};

/* Of the messages that are not gone. */
struct tally {
    size_t live, settled, marked, wanted;
    uint64_t size, marked_size;
};

/* {0} is an empty table. */
struct table {
    struct message *messages;
    size_t count, capacity;
    struct buffer uids; /* each is a length byte, the bytes and a NUL */
    struct tally tally;

    struct slot *slots; /* by number, from 1 */
    uint32_t slot_count;
    popview_id *buckets;
    size_t bucket_mask;

    popview_id *order;
    size_t order_count, order_capacity;
};

void table_free(struct table *table);

/* An UNPLACED message of which nothing is known, or POPVIEW_NO_ID. Moves the others in memory. */
popview_id table_add(struct table *table);
void table_change(struct table *table, popview_id id, uint32_t set, uint32_t clear);
void table_set_size(struct table *table, popview_id id, uint32_t size);
/* uid must be fitted, and must not point into the table. */
bool table_set_uid(struct table *table, popview_id id, struct slice uid);
struct slice table_uid(const struct table *table, popview_id id);
/* uid itself, or for one that is too long, a stand-in that is written to room. */
struct slice table_fit_uid(struct slice uid, char room[UID_LIMIT]);
/* Sizes that cannot be true become SIZE_UNKNOWN. */
uint32_t table_fit_size(uint64_t size);

/* Starts a login with count unbound numbers and an empty index. Changes nothing if it fails. */
bool table_renumber(struct table *table, uint32_t count);
/* POPVIEW_NO_ID unless the number is bound. */
popview_id table_id_at(const struct table *table, uint32_t number);

/* The index finds messages by UID, or those without one by digest. It lasts for one login. */
void table_index(struct table *table, popview_id id);

enum {
    /* A server that gives more messages than this one UID is treated as giving them none. */
    ALIKE_LIMIT = 256
};

struct alike {
    popview_id ids[ALIKE_LIMIT]; /* the last to be indexed first; none that is gone */
    size_t count;
    bool more;
};

void table_find(const struct table *table, struct slice uid, uint64_t digest, struct alike *alike);

/* Appends an UNPLACED message to the order. */
bool table_place_last(struct table *table, popview_id id);
/* Takes the gone out of the order and puts the UNPLACED in, by their numbers. */
bool table_reorder(struct table *table, bool all_confirmed);

static inline bool table_has(const struct table *table, popview_id id, uint32_t any_of)
{
    return (table->messages[id].flags & any_of) != 0;
}

#endif
