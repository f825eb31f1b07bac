#include "outbox/item.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/i18n.h"
#include "store/places.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/stream.h"
#include "support/tree.h"

#define GROUP "draft"

enum {
    FORMAT_VERSION = 1
};

static const char *const state_names[] = {
    [OUTBOX_POSTPONED] = "postponed", [OUTBOX_FAILED] = "failed", [OUTBOX_UNKNOWN] = "unknown",
    [OUTBOX_PARTIAL] = "partial",     [OUTBOX_SENT] = "sent",
};

char *outbox_folder(void)
{
    return places_state("drafts", "");
}

static struct outbox_item *item_new(const char *id)
{
    g_autofree char *all = outbox_folder();
    struct outbox_item *item = g_new0(struct outbox_item, 1);
    item->id = g_strdup(id);
    item->folder = g_build_filename(all, id, NULL);
    item->text_path = g_build_filename(item->folder, "draft.eml", NULL);
    item->files_folder = g_build_filename(item->folder, "files", NULL);
    item->lock = -1;
    return item;
}

static bool has_text(const struct outbox_item *item)
{
    return access(item->text_path, F_OK) == 0 || errno != ENOENT;
}

void outbox_item_free(struct outbox_item *item)
{
    if (!item)
        return;
    if (item->lock >= 0 && !has_text(item))
        tree_remove(item->folder);
    file_close(&item->lock);
    g_free(item->id);
    g_free(item->folder);
    g_free(item->text_path);
    g_free(item->files_folder);
    g_free(item->account);
    g_free(item->reason);
    g_free(item);
}

static bool fail_to_save(const struct outbox_item *item, GError **error)
{
    return failure_set(error, EX_CANTCREAT, _("Cannot save the draft in %s: %s."), item->folder,
                       g_strerror(errno));
}

static bool replace_file(const struct outbox_item *item, const char *path, const char *data,
                         size_t length, GError **error)
{
    g_autofree char *fresh = g_strconcat(path, ".new", NULL);
    int fd = open(fresh, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    bool saved = fd >= 0 && file_write_all(fd, data, length) && fsync(fd) == 0 &&
                 rename(fresh, path) == 0 && file_sync_folder(item->folder);
    if (!saved) {
        fail_to_save(item, error);
        unlink(fresh);
    }
    file_close(&fd);
    return saved;
}

bool outbox_item_set_state(struct outbox_item *item, enum outbox_state state, const char *reason,
                           GError **error)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_key_file_set_integer(file, GROUP, "version", FORMAT_VERSION);
    g_key_file_set_string(file, GROUP, "account", item->account);
    g_key_file_set_string(file, GROUP, "state", state_names[state]);
    g_key_file_set_string(file, GROUP, "reason", reason);
    g_autofree char *text = g_key_file_to_data(file, NULL, NULL);
    g_autofree char *path = g_build_filename(item->folder, "status", NULL);
    if (!replace_file(item, path, text, strlen(text), error))
        return false;
    char *copy = g_strdup(reason);
    g_free(item->reason);
    item->reason = copy;
    item->state = state;
    return true;
}

/* A status that cannot be read counts as unknown, the safe guess. False for a newer format. */
static bool read_status(struct outbox_item *item)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autofree char *path = g_build_filename(item->folder, "status", NULL);
    g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL);
    g_autofree char *account = g_key_file_get_string(file, GROUP, "account", NULL);
    g_autofree char *state = g_key_file_get_string(file, GROUP, "state", NULL);
    g_autofree char *reason = g_key_file_get_string(file, GROUP, "reason", NULL);
    item->account = g_strdup(account ? account : "");
    item->reason = g_strdup(reason ? reason : "");
    item->state = OUTBOX_UNKNOWN;
    for (size_t i = 0; i < G_N_ELEMENTS(state_names); i++)
        if (g_strcmp0(state, state_names[i]) == 0)
            item->state = (enum outbox_state)i;
    return g_key_file_get_integer(file, GROUP, "version", NULL) <= FORMAT_VERSION;
}

static int take_lock(const struct outbox_item *item, int open_flags, int kind)
{
    g_autofree char *path = g_build_filename(item->folder, "lock", NULL);
    int fd = open(path, open_flags | O_CLOEXEC, 0600);
    if (fd >= 0 && flock(fd, kind | LOCK_NB) < 0)
        file_close(&fd);
    return fd;
}

bool outbox_item_is_busy(const struct outbox_item *item)
{
    int fd = take_lock(item, O_RDONLY, LOCK_SH);
    bool busy = fd < 0 && errno == EWOULDBLOCK;
    file_close(&fd);
    return busy;
}

struct outbox_item *outbox_item_create(const char *account, GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *moment = g_date_time_format(now, "%Y%m%dT%H%M%S.%f");
    g_autofree char *id = g_strdup_printf("%s-%08x", moment, g_random_int());
    g_autofree char *all = outbox_folder();
    struct outbox_item *item = item_new(id);
    item->account = g_utf8_make_valid(account, -1);
    if (file_make_private_folder(item->folder) && file_sync_folder(all))
        item->lock = take_lock(item, O_RDWR | O_CREAT, LOCK_EX);
    if (item->lock < 0)
        fail_to_save(item, error);
    else if (outbox_item_set_state(item, OUTBOX_POSTPONED, "", error))
        return item;
    outbox_item_free(item);
    return NULL;
}

static bool claim(struct outbox_item *item, GError **error)
{
    item->lock = take_lock(item, O_RDWR | O_CREAT, LOCK_EX);
    if (item->lock < 0 && errno == EWOULDBLOCK)
        return failure_set(error, EX_TEMPFAIL,
                           _("This draft is being sent, or is open in another popview."));
    if (item->lock < 0 && errno != ENOENT)
        return fail_to_save(item, error);
    if (!has_text(item))
        return failure_set(error, EX_NOINPUT, _("This draft has been sent or discarded."));
    return read_status(item) ||
           failure_set(error, EX_DATAERR, _("A newer popview wrote the draft in %s. Use that one."),
                       item->folder);
}

struct outbox_item *outbox_item_open(const char *id, GError **error)
{
    struct outbox_item *item = item_new(id);
    if (!claim(item, error))
        g_clear_pointer(&item, outbox_item_free);
    return item;
}

static void free_listed(void *item)
{
    outbox_item_free(item);
}

static int newest_first(const void *a, const void *b)
{
    return strcmp((*(struct outbox_item *const *)b)->id, (*(struct outbox_item *const *)a)->id);
}

GPtrArray *outbox_list(void)
{
    GPtrArray *items = g_ptr_array_new_with_free_func(free_listed);
    g_autofree char *all = outbox_folder();
    g_autoptr(GDir) folder = g_dir_open(all, 0, NULL);
    for (const char *id; folder && (id = g_dir_read_name(folder));) {
        struct outbox_item *item = item_new(id);
        read_status(item);
        if (g_file_test(item->text_path, G_FILE_TEST_IS_REGULAR))
            g_ptr_array_add(items, item);
        else
            outbox_item_free(item);
    }
    g_ptr_array_sort(items, newest_first);
    return items;
}

GString *outbox_item_load(const struct outbox_item *item, size_t limit, GError **error)
{
    int fd = open(item->text_path, O_RDONLY | O_CLOEXEC);
    GString *text = fd < 0 ? NULL : stream_read(fd, limit);
    if (!text)
        failure_set(error, EX_IOERR, _("Cannot read the draft in %s: %s."), item->text_path,
                    g_strerror(errno));
    file_close(&fd);
    return text;
}

bool outbox_item_store_text(struct outbox_item *item, const GString *text, GError **error)
{
    return replace_file(item, item->text_path, text->str, text->len, error);
}

bool outbox_item_store(struct outbox_item *item, const struct draft *draft, GError **error)
{
    g_autoptr(GString) text = draft_to_text(draft);
    return outbox_item_store_text(item, text, error);
}

bool outbox_item_may_have_arrived(const struct outbox_item *item)
{
    return item->state >= OUTBOX_UNKNOWN;
}

bool outbox_item_remove(struct outbox_item *item, GError **error)
{
    /* Without its text the item is gone at a stroke. outbox_item_free clears the rest away. */
    if (unlink(item->text_path) < 0 && errno != ENOENT)
        return failure_set(error, EX_IOERR, _("Cannot remove the draft in %s: %s."), item->folder,
                           g_strerror(errno));
    file_sync_folder(item->folder);
    return true;
}
