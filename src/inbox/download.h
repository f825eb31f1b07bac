/* A whole message as a file, from the cache or from the server. */
#ifndef INBOX_DOWNLOAD_H
#define INBOX_DOWNLOAD_H

#include "inbox/inbox.h"

struct download;

enum download_flag {
    DOWNLOAD_BULK = 1 << 0,       /* one of many: gives way to the person, and is not cached */
    DOWNLOAD_FORCE_RETR = 1 << 1, /* not from the cache, nor by a long TOP */
    DOWNLOAD_WHOLE = 1 << 2       /* if a long TOP seems short, fetch again with RETR */
};

struct download_result {
    /* A regular file at offset 0, which the callback now owns; -1 if nothing came. */
    int fd;
    /* NULL if the file is whole. Otherwise it holds what came before the failure. */
    const GError *error;
    bool cancelled;
    bool maybe_short; /* a long TOP gave less than the listed size */
};

/* Called once, from inbox_process. The download is gone when it returns. */
typedef void download_fn(void *context, const struct download_result *result);

struct download *download_start(struct inbox *inbox, popview_id id, unsigned flags,
                                download_fn *done, void *context);

/* Stops it; done is still called. */
void download_cancel(struct download *download);

/* Stops it and gives up the handle; done is never called. */
void download_abandon(struct download *download);

uint64_t download_received(const struct download *download);

#endif
