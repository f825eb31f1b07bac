#include "store/maildir.h"

#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "store/saving.h"
#include "support/file.h"

/* A file is named TIME.UNIQUE.KEY.popview,S=SIZE. Mail programs only ever add to the end. */
#define AFTER_KEY ".popview,S="

enum {
    /* By Maildir's convention, a file this old in tmp belongs to no running delivery. */
    ABANDONED_SECONDS = 36 * 60 * 60
};

struct maildir {
    char *path;
    GHashTable *files; /* from a key to its file, relative to path; NULL until needed */
};

static void remove_abandoned(const char *path)
{
    g_autofree char *folder = g_build_filename(path, "tmp", NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *file = g_build_filename(folder, name, NULL);
        struct stat status;
        if (saving_is_staged_name(name) && lstat(file, &status) == 0 &&
            time(NULL) - status.st_mtime > ABANDONED_SECONDS)
            unlink(file);
    }
}

struct maildir *maildir_open(const char *path, GError **error)
{
    static const char *const parts[] = {"tmp", "new", "cur"};
    bool made = saving_make_folder(path);
    for (size_t i = 0; made && i < G_N_ELEMENTS(parts); i++) {
        g_autofree char *part = g_build_filename(path, parts[i], NULL);
        made = saving_make_folder(part);
    }
    char *real = made ? realpath(path, NULL) : NULL;
    if (!real) {
        saving_fail(path, error);
        return NULL;
    }
    struct maildir *maildir = g_new0(struct maildir, 1);
    maildir->path = g_strdup(real);
    free(real);
    remove_abandoned(maildir->path);
    return maildir;
}

void maildir_close(struct maildir *maildir)
{
    if (!maildir)
        return;
    g_clear_pointer(&maildir->files, g_hash_table_unref);
    g_free(maildir->path);
    g_free(maildir);
}

const char *maildir_path(const struct maildir *maildir)
{
    return maildir->path;
}

/* ---- Finding earlier deliveries ---- */

static bool is_whole(const char *path, const char *name)
{
    struct stat status;
    uint64_t size = g_ascii_strtoull(strstr(name, AFTER_KEY) + strlen(AFTER_KEY), NULL, 10);
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && (uint64_t)status.st_size == size;
}

static void index_part(struct maildir *maildir, const char *part)
{
    g_autofree char *folder = g_build_filename(maildir->path, part, NULL);
    /* An earlier run may have been killed between naming a file and syncing its folder. */
    g_autoptr(GDir) listing = file_sync_folder(folder) ? g_dir_open(folder, 0, NULL) : NULL;
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        const char *end = strstr(name, AFTER_KEY);
        const char *dot = end ? memrchr(name, '.', (size_t)(end - name)) : NULL;
        if (!dot)
            continue;
        char *key = g_strndup(dot + 1, (size_t)(end - dot - 1));
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (g_hash_table_contains(maildir->files, key) && !is_whole(path, name))
            g_free(key);
        else
            g_hash_table_insert(maildir->files, key, g_build_filename(part, name, NULL));
    }
}

static void index_files(struct maildir *maildir)
{
    g_clear_pointer(&maildir->files, g_hash_table_unref);
    maildir->files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    index_part(maildir, "new");
    index_part(maildir, "cur");
}

/* The path of a whole file with that key, or NULL. The caller frees it. */
static char *find_file(struct maildir *maildir, const char *key)
{
    for (bool fresh = !maildir->files;; fresh = true) {
        if (fresh)
            index_files(maildir);
        const char *name = g_hash_table_lookup(maildir->files, key);
        if (!name)
            return NULL;
        g_autofree char *path = g_build_filename(maildir->path, name, NULL);
        if (is_whole(path, name))
            return g_steal_pointer(&path);
        if (fresh)
            return NULL;
    }
}

static bool equals_next_bytes(void *fd, const char *data, size_t length)
{
    char block[4096];
    while (length > 0) {
        ssize_t count = read(*(const int *)fd, block, MIN(length, sizeof block));
        if (count <= 0 || memcmp(block, data, (size_t)count) != 0)
            return false;
        data += count;
        length -= (size_t)count;
    }
    return true;
}

static bool is_delivered(struct maildir *maildir, const struct maildir_delivery *delivery)
{
    g_autofree char *path = delivery->key ? find_file(maildir, delivery->key) : NULL;
    int fd = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    char extra;
    bool same =
        fd >= 0 && saving_read_lf(delivery->fd, equals_next_bytes, &fd) && read(fd, &extra, 1) == 0;
    file_close(&fd);
    return same;
}

/* ---- Delivering ---- */

static char *make_name(const struct maildir_delivery *delivery, off_t size)
{
    gint64 now = g_get_real_time();
    return g_strdup_printf("%s/%jd.M%06dP%jdR%08x.%s" AFTER_KEY "%jd%s",
                           delivery->seen ? "cur" : "new", (intmax_t)(now / G_USEC_PER_SEC),
                           (int)(now % G_USEC_PER_SEC), (intmax_t)getpid(), g_random_int(),
                           delivery->key ? delivery->key : "0", (intmax_t)size,
                           delivery->seen ? ":2,S" : "");
}

static bool publish(struct maildir *maildir, const struct maildir_delivery *delivery,
                    const char *staged)
{
    struct stat status;
    if (stat(staged, &status) < 0)
        return false;
    g_autofree char *name = make_name(delivery, status.st_size);
    g_autofree char *path = g_build_filename(maildir->path, name, NULL);
    if (!saving_publish(staged, path))
        return false;
    if (delivery->key)
        g_hash_table_insert(maildir->files, g_strdup(delivery->key), g_steal_pointer(&name));
    return true;
}

bool maildir_deliver(struct maildir *maildir, const struct maildir_delivery *delivery,
                     GError **error)
{
    if (is_delivered(maildir, delivery))
        return true;
    g_autofree char *folder = g_build_filename(maildir->path, "tmp", NULL);
    g_autofree char *staged = saving_stage(folder, delivery->fd);
    bool delivered =
        (staged && publish(maildir, delivery, staged)) || saving_fail(maildir->path, error);
    if (staged)
        unlink(staged);
    return delivered;
}
