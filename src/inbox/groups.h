/* What fills a mailbox. A listed message counts for its mailing list or else for its sender. */
#ifndef INBOX_GROUPS_H
#define INBOX_GROUPS_H

#include "inbox/inbox.h"

enum group_rank {
    GROUPS_BY_SIZE,
    GROUPS_BY_COUNT
};

struct group {
    bool is_list;
    char *name;    /* safe text, may be "" */
    char *address; /* the sender's address or the list's id, may be "" */
    GArray *ids;   /* of popview_id, newest first */
    uint64_t size;
    size_t marked_count;
};

/* A snapshot of the whole mailbox as struct group *, largest first. The caller unrefs it. */
GPtrArray *groups_rank(const struct inbox *inbox, enum group_rank rank);

/* Filter text that matches exactly the group's messages. The caller frees it. */
char *group_filter(const struct group *group);

#endif
