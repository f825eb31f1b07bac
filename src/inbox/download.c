#include "inbox/download.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/i18n.h"
#include "inbox/core.h"
#include "inbox/server_error.h"
#include "store/message_cache.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/worker.h"

struct download {
    struct inbox *inbox;
    popview_id id;
    unsigned flags;
    download_fn *done; /* NULL once it is abandoned */
    void *context;
    GQueue *queue; /* the one that holds link */
    GList link;
    int fd;
    uint64_t received;
    bool in_memory;
    bool cancelled;
    GError *error;
};

static void enqueue(struct download *download, GQueue *queue)
{
    if (download->queue)
        g_queue_unlink(download->queue, &download->link);
    download->link.data = download;
    download->queue = queue;
    if (queue)
        g_queue_push_tail_link(queue, &download->link);
}

static void download_free(struct download *download)
{
    enqueue(download, NULL);
    file_close(&download->fd);
    g_clear_error(&download->error);
    g_free(download);
}

static void finish(struct download *download, bool maybe_short)
{
    enqueue(download, NULL);
    if (download->done) {
        struct download_result result = {download->fd, download->error, download->cancelled,
                                         maybe_short};
        if (result.fd >= 0)
            lseek(result.fd, 0, SEEK_SET);
        download->fd = -1;
        download->done(download->context, &result);
    }
    download_free(download);
}

static void ask_server(struct download *download)
{
    struct inbox *inbox = download->inbox;
    unsigned flags = (download->flags & DOWNLOAD_BULK ? POPVIEW_RETRIEVE_BULK : 0) |
                     (download->flags & DOWNLOAD_FORCE_RETR ? POPVIEW_RETRIEVE_FORCE_RETR : 0);
    if (popview_drop_retrieve(inbox->drop, download->id, flags, download)) {
        enqueue(download, &inbox->downloads);
        return;
    }
    if (entry_has(inbox, download->id, POPVIEW_GONE))
        failure_set(&download->error, EX_NOINPUT, _("The message is no longer on the server."));
    else
        failure_set(&download->error, EX_UNAVAILABLE, _("The message cannot be fetched now."));
    enqueue(download, &inbox->local_downloads);
}

/* Twins share an identity, and may still differ in their bodies. */
static bool can_be_cached(const struct inbox *inbox, popview_id id)
{
    return !entry_has(inbox, id, POPVIEW_AMBIGUOUS);
}

struct download *download_start(struct inbox *inbox, popview_id id, unsigned flags,
                                download_fn *done, void *context)
{
    struct download *download = g_new(struct download, 1);
    *download = (struct download){inbox, id, flags, done, context, .fd = -1};
    if (!(flags & DOWNLOAD_FORCE_RETR) && can_be_cached(inbox, id)) {
        struct popview_identity identity = popview_drop_identity(inbox->drop, id);
        download->fd = message_cache_open(inbox->stores.messages, &identity);
    }
    if (download->fd >= 0)
        enqueue(download, &inbox->local_downloads);
    else
        ask_server(download);
    return download;
}

void download_cancel(struct download *download)
{
    if (download->queue == &download->inbox->downloads)
        popview_drop_cancel(download->inbox->drop, download);
}

void download_abandon(struct download *download)
{
    download->done = NULL;
    download_cancel(download);
}

uint64_t download_received(const struct download *download)
{
    return download->received;
}

GBytes *download_head(const struct download *download, size_t length)
{
    if (download->received < length)
        return NULL;
    g_autofree char *head = g_malloc(length);
    if (pread(download->fd, head, length, 0) != (ssize_t)length)
        return NULL;
    return g_bytes_new_take(g_steal_pointer(&head), length);
}

/* ---- Receiving ---- */

/* A full disk must not keep anyone from reading, or from clearing a mailbox. */
static bool move_to_memory(struct download *download)
{
    if (download->in_memory)
        return false;
    int memory = memfd_create("message", MFD_CLOEXEC);
    bool moved = memory >= 0 &&
                 (download->fd < 0 || (ftruncate(download->fd, (off_t)download->received) == 0 &&
                                       file_copy(download->fd, memory)));
    file_close(moved ? &download->fd : &memory);
    if (moved)
        download->fd = memory;
    return download->in_memory = moved;
}

static void fail_to_store(struct download *download)
{
    failure_set(&download->error, EX_IOERR, _("The message cannot be stored: %s"),
                g_strerror(errno));
    download_cancel(download);
}

static void begin(struct download *download)
{
    file_close(&download->fd);
    download->received = 0;
    download->in_memory = false;
    download->fd = message_cache_open_temporary(download->inbox->stores.messages);
    if (download->fd < 0 && !move_to_memory(download))
        fail_to_store(download);
}

static void append(struct download *download, const char *data, size_t length)
{
    if (file_write_all(download->fd, data, length) ||
        (move_to_memory(download) && file_write_all(download->fd, data, length)))
        download->received += length;
    else
        fail_to_store(download);
}

struct adoption {
    const struct message_cache *cache;
    struct popview_identity identity;
    char *uid;
    int fd;
};

static void adopt(void *job)
{
    struct adoption *adoption = job;
    message_cache_adopt(adoption->cache, &adoption->identity, adoption->fd);
}

static void adoption_free(void *job)
{
    struct adoption *adoption = job;
    file_close(&adoption->fd);
    g_free(adoption->uid);
    g_free(adoption);
}

static void keep_in_cache(const struct download *download)
{
    struct inbox *inbox = download->inbox;
    if (download->flags & DOWNLOAD_BULK || inbox->mode != INBOX_READER || !inbox->stores.messages ||
        !can_be_cached(inbox, download->id))
        return;
    struct adoption *adoption = g_new(struct adoption, 1);
    adoption->cache = inbox->stores.messages;
    adoption->identity = popview_drop_identity(inbox->drop, download->id);
    adoption->uid = g_memdup2(adoption->identity.uid, adoption->identity.uid_length);
    adoption->identity.uid = adoption->uid;
    adoption->fd = file_duplicate(download->fd);
    worker_add(inbox->writer, adopt, adoption_free, adoption);
}

static void end(struct download *download, const struct popview_event *event)
{
    if (event->error && !download->error) {
        download->cancelled = event->error->kind == POPVIEW_ERROR_CANCELLED;
        server_error_fail(&download->error, event->error);
    }
    bool arrived = !download->error && download->done;
    if (arrived && event->maybe_short && download->flags & DOWNLOAD_WHOLE &&
        !(download->flags & DOWNLOAD_FORCE_RETR)) {
        download->flags |= DOWNLOAD_FORCE_RETR;
        ask_server(download);
        return;
    }
    if (arrived && !event->maybe_short)
        keep_in_cache(download);
    finish(download, event->maybe_short);
}

void download_receive(const struct popview_event *event)
{
    struct download *download = event->tag;
    if (event->kind == POPVIEW_EVENT_BODY_END)
        end(download, event);
    else if (download->error || !download->done)
        return;
    else if (event->kind == POPVIEW_EVENT_BODY_BEGIN)
        begin(download);
    else
        append(download, event->data, event->length);
}

void download_process(struct inbox *inbox)
{
    /* Only those that wait now: a callback may add more, and the loop must get its turn. */
    for (guint left = inbox->local_downloads.length; left > 0; left--)
        finish(g_queue_peek_head(&inbox->local_downloads), false);
}

void download_forget_all(struct inbox *inbox)
{
    while (inbox->downloads.head)
        download_free(g_queue_peek_head(&inbox->downloads));
    while (inbox->local_downloads.head)
        download_free(g_queue_peek_head(&inbox->local_downloads));
}
