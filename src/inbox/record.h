/* A message's summary packed into one block, the same in memory and in the header cache. */
#ifndef INBOX_RECORD_H
#define INBOX_RECORD_H

#include "inbox/row.h"
#include "mail/summary.h"

/* Part of the cache's stamp: change it with the layout below. */
#define RECORD_LAYOUT "1"

enum record_flag {
    RECORD_HAS_DATE = 1 << 0,
    RECORD_HAS_ATTACHMENT = 1 << 1,
    RECORD_SEEN = 1 << 2,     /* by its own headers */
    RECORD_AMBIGUOUS = 1 << 3 /* POPVIEW_AMBIGUOUS, kept for the next run */
};

enum record_text {
    RECORD_FROM_NAME,
    RECORD_FROM_ADDR,
    RECORD_SUBJECT,
    RECORD_TO,
    RECORD_LIST_ID,
    RECORD_LIST_NAME,
    RECORD_TEXTS
};

struct record {
    int64_t date;
    /* Hashes of message ids, for threads; 0 where there is none. */
    uint64_t own_hash;
    uint64_t parent_hash;
    uint64_t root_hash;
    uint16_t ends[RECORD_TEXTS]; /* in texts, just past each one's NUL */
    uint8_t flags;
    char texts[];
};

/* Both return a block for g_free. The second checks bytes from a file, and returns NULL if bad. */
struct record *record_from_summary(const struct mail_summary *summary);
struct record *record_from_bytes(const void *bytes, size_t length);

size_t record_length(const struct record *record);
const char *record_text(const struct record *record, enum record_text which);

/* Fills in row from listed onwards. record may be NULL. */
void record_describe(const struct record *record, struct inbox_row *row);

#endif
