#include "inbox/copying.h"

#include <stdatomic.h>
#include <unistd.h>

#include "inbox/core.h"
#include "inbox/destination.h"
#include "inbox/download.h"
#include "inbox/twins.h"
#include "store/identity.h"
#include "store/state.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/worker.h"

/* Messages between being asked for and being written. Each may hold a descriptor. */
enum {
    WINDOW = 128
};

struct item {
    struct copying *copying;
    popview_id id;
    struct download *download;
    struct parcel parcel;
    uint64_t size;
    bool written;
    GError *error;
};

/* Reference-counted: its owner holds one reference, and each job on the writer another. */
struct copying {
    struct inbox *inbox;
    enum copying_target target;
    struct destination *destination;
    struct twins *twins; /* only where copies are keyed */
    GArray *ids;
    size_t next;
    GQueue fetching; /* items, in the order that they must be written */
    size_t writing;
    atomic_bool stopped;
    GArray *safe_ids;
    GError *error;
    struct copying_status status;
};

static void copying_clear(void *data)
{
    struct copying *copying = data;
    destination_free(copying->destination);
    twins_free(copying->twins);
    g_array_unref(copying->ids);
    g_array_unref(copying->safe_ids);
    g_clear_error(&copying->error);
}

static void item_free(void *data)
{
    struct item *item = data;
    if (item->download)
        download_abandon(item->download);
    file_close(&item->parcel.fd);
    g_free(item->parcel.key);
    g_free(item->parcel.sender);
    g_free(item->parcel.subject);
    g_clear_error(&item->error);
    g_free(item);
}

static void note_failure(struct copying *copying, const GError *error)
{
    if (error && !copying->error)
        copying->status.error = copying->error = g_error_copy(error);
}

static void stop(struct copying *copying)
{
    atomic_store(&copying->stopped, true);
    g_queue_clear_full(&copying->fetching, item_free);
    copying->next = copying->ids->len;
}

/* ---- Fetching each message once ---- */

static bool is_keyed(const struct copying *copying)
{
    return copying->target == COPYING_MAILDIR_ONCE || copying->target == COPYING_MAILDIR_PRESENT;
}

/* Twins get a record each, which holds only while there are just as many of them. */
static char *fetch_record_name(const struct copying *copying, popview_id id)
{
    struct twin twin = twins_find(copying->twins, id);
    const char *maildir = destination_maildir(copying->destination);
    return twin.count > 1 ? g_strdup_printf("%s//%u/%u", maildir, twin.index, twin.count)
                          : g_strdup(maildir);
}

static bool was_fetched(const struct copying *copying, popview_id id)
{
    if (copying->target != COPYING_MAILDIR_ONCE)
        return false;
    struct popview_identity identity = popview_drop_identity(copying->inbox->drop, id);
    g_autofree char *name = fetch_record_name(copying, id);
    return identity_is_usable(&identity) &&
           state_is_fetched(copying->inbox->stores.state, &identity, name);
}

static void record_fetched(const struct copying *copying, popview_id id)
{
    struct popview_identity identity = popview_drop_identity(copying->inbox->drop, id);
    g_autofree char *name = fetch_record_name(copying, id);
    state_set_fetched(copying->inbox->stores.state, &identity, name);
}

/* A UID stands alone, since the digest may be unknown and the size may drift. */
static char *delivery_key(const struct copying *copying, popview_id id)
{
    struct popview_identity identity = popview_drop_identity(copying->inbox->drop, id);
    if (identity.uid_length > 0)
        identity.digest = identity.size = 0;
    unsigned twin = twins_find(copying->twins, id).index;
    return g_strdup(identity_key(copying->inbox->stores.key, &identity, twin).text);
}

/* ---- The pipeline ---- */

static void advance(struct copying *copying);

static void end_job(struct copying *copying, const GError *error)
{
    copying->writing--;
    note_failure(copying, error);
    if (error)
        stop(copying);
    advance(copying);
    g_rc_box_release_full(copying, copying_clear);
}

static void write_item(void *job)
{
    struct item *item = job;
    struct copying *copying = item->copying;
    if (atomic_load(&copying->stopped))
        return;
    item->written = destination_write(copying->destination, &item->parcel, &item->error);
    if (!item->written)
        atomic_store(&copying->stopped, true);
}

static void finish_item(void *job)
{
    struct item *item = job;
    struct copying *copying = item->copying;
    if (item->written) {
        g_array_append_val(copying->safe_ids, item->id);
        copying->status.copied++;
        copying->status.copied_size += item->size;
        if (is_keyed(copying))
            record_fetched(copying, item->id);
    }
    end_job(copying, item->error);
    item_free(item);
}

static void add_job(struct copying *copying, worker_fn *run, worker_fn *finish, struct item *item)
{
    copying->writing++;
    item->copying = g_rc_box_acquire(copying);
    worker_add(copying->inbox->writer, run, finish, item);
}

static void receive_item(void *context, const struct download_result *result)
{
    struct item *item = context;
    struct copying *copying = item->copying;
    struct inbox_row row = inbox_row(copying->inbox, item->id);
    item->download = NULL;
    item->error = result->error ? g_error_copy(result->error) : NULL;
    item->size = result->fd >= 0 ? (uint64_t)lseek(result->fd, 0, SEEK_END) : 0;
    item->parcel = (struct parcel){
        .fd = result->fd,
        .key = is_keyed(copying) ? delivery_key(copying, item->id) : NULL,
        .sender = g_strdup(row.from_addr),
        .subject = g_strdup(row.subject),
        .date = row.has_date ? row.date : 0,
        .seen = row.seen && !is_keyed(copying),
    };
    advance(copying);
}

static bool skip_if_fetched(struct copying *copying, popview_id id)
{
    if (!was_fetched(copying, id))
        return false;
    g_array_append_val(copying->safe_ids, id);
    copying->status.skipped++;
    return true;
}

static void fetch_next(struct copying *copying)
{
    popview_id id = id_at(copying->ids, copying->next++);
    if (skip_if_fetched(copying, id))
        return;
    struct item *item = g_new(struct item, 1);
    *item = (struct item){copying, id, .parcel.fd = -1};
    unsigned flags = DOWNLOAD_WHOLE | (copying->ids->len > 1 ? DOWNLOAD_BULK : 0);
    item->download = download_start(copying->inbox, id, flags, receive_item, item);
    g_queue_push_tail(&copying->fetching, item);
}

static void advance(struct copying *copying)
{
    for (struct item *item; (item = g_queue_peek_head(&copying->fetching)) && !item->download;) {
        g_queue_pop_head(&copying->fetching);
        note_failure(copying, item->error);
        if (item->error) {
            item_free(item);
        } else if (skip_if_fetched(copying, item->id)) {
            /* Its size has drifted, and only the digest that came with it could tell. */
            record_fetched(copying, item->id);
            item_free(item);
        } else {
            add_job(copying, write_item, finish_item, item);
        }
    }
    while (copying->next < copying->ids->len &&
           copying->fetching.length + copying->writing < WINDOW)
        fetch_next(copying);
    copying->status.finished = copying->fetching.length == 0 && copying->writing == 0;
    copying->inbox->changes |=
        copying->status.finished ? INBOX_CHANGED_SCREEN : INBOX_CHANGED_PROGRESS;
}

static void open_destination(void *job)
{
    struct item *item = job;
    destination_open(item->copying->destination, &item->error);
}

static void finish_opening(void *job)
{
    struct item *item = job;
    end_job(item->copying, item->error);
    item_free(item);
}

struct copying *copying_start(struct inbox *inbox, enum copying_target target, const char *path,
                              const popview_id *ids, size_t count)
{
    struct copying *copying = g_rc_box_new0(struct copying);
    copying->inbox = inbox;
    copying->target = target;
    copying->destination = destination_new(target, path, count);
    if (is_keyed(copying))
        copying->twins = twins_new(inbox);
    copying->ids = g_array_append_vals(ids_new(), ids, (guint)count);
    copying->safe_ids = ids_new();
    copying->status.total = count;
    struct item *opening = g_new(struct item, 1);
    *opening = (struct item){.parcel.fd = -1};
    add_job(copying, open_destination, finish_opening, opening);
    return copying;
}

void copying_free(struct copying *copying)
{
    if (!copying)
        return;
    stop(copying);
    g_rc_box_release_full(copying, copying_clear);
}

const struct copying_status *copying_status(const struct copying *copying)
{
    return &copying->status;
}

const GArray *copying_safe_ids(const struct copying *copying)
{
    return copying->safe_ids;
}

int copying_spool_fd(const struct copying *copying)
{
    int fd = destination_spool_fd(copying->destination);
    lseek(fd, 0, SEEK_SET);
    return fd;
}
