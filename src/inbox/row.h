/* What is known of one message. */
#ifndef INBOX_ROW_H
#define INBOX_ROW_H

#include <stdbool.h>
#include <stdint.h>

#include "popview.h"

struct inbox_row {
    popview_id id;
    uint32_t number; /* the server's; 0 while it has not confirmed the message */
    uint64_t size;   /* or POPVIEW_SIZE_UNKNOWN */
    const char *uid; /* untrusted bytes, not terminated */
    size_t uid_length;

    bool marked;
    bool seen;
    bool refused;   /* the server will not hand it out */
    bool oversized; /* the server has no TOP, and it is listed only when opened */
    bool gone;

    bool listed; /* the members below are known; until then they are empty */
    bool has_attachment;
    bool has_date;
    int64_t date; /* UTC seconds */
    /* Safe one-line UTF-8, never NULL. */
    const char *from_name;
    const char *from_addr;
    const char *subject;
    const char *to;
    const char *list_id;
    const char *list_name;
};

#endif
