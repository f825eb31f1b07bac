#include "store/message_cache.h"

#include <dirent.h>
#include <fcntl.h>
#include <glib.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "store/identity.h"
#include "store/places.h"
#include "support/file.h"

struct message_cache {
    char *account_key;
    char *folder;
    uint64_t capacity;
};

struct kept_file {
    char *name;
    uint64_t size;
    struct timespec used;
};

static void clear_kept_file(void *file)
{
    g_free(((struct kept_file *)file)->name);
}

static int compare_use(const void *a, const void *b)
{
    struct timespec left = ((const struct kept_file *)a)->used;
    struct timespec right = ((const struct kept_file *)b)->used;
    if (left.tv_sec != right.tv_sec)
        return left.tv_sec < right.tv_sec ? -1 : 1;
    return (left.tv_nsec > right.tv_nsec) - (left.tv_nsec < right.tv_nsec);
}

static void evict(const char *folder, uint64_t capacity)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(struct kept_file));
    g_array_set_clear_func(files, clear_kept_file);
    uint64_t total = 0;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        struct stat status;
        if (fstatat(dirfd(listing), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) < 0 ||
            !S_ISREG(status.st_mode))
            continue;
        struct kept_file file = {g_strdup(entry->d_name), MAX((uint64_t)status.st_size, 1),
                                 status.st_mtim};
        g_array_append_val(files, file);
        total += file.size;
    }
    g_array_sort(files, compare_use);
    for (guint i = 0; i < files->len && total > capacity; i++) {
        const struct kept_file *file = &g_array_index(files, struct kept_file, i);
        unlinkat(dirfd(listing), file->name, 0);
        total -= file->size;
    }
    closedir(listing);
}

struct message_cache *message_cache_new(const char *account_key, uint64_t capacity)
{
    g_autofree char *folder = places_cache(account_key, ".messages");
    if (capacity == 0) {
        evict(folder, 0);
        return NULL;
    }
    struct message_cache *cache = g_new(struct message_cache, 1);
    *cache = (struct message_cache){g_strdup(account_key), g_steal_pointer(&folder), capacity};
    return cache;
}

void message_cache_free(struct message_cache *cache)
{
    if (!cache)
        return;
    g_free(cache->account_key);
    g_free(cache->folder);
    g_free(cache);
}

int message_cache_open_temporary(const struct message_cache *cache)
{
    if (!cache || !file_make_private_folder(cache->folder))
        return file_open_anonymous(NULL);
#ifdef O_TMPFILE
    int fd = open(cache->folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (fd >= 0)
        return fd;
#endif
    return file_open_anonymous(cache->folder);
}

static char *path_of(const struct message_cache *cache, const struct popview_identity *identity)
{
    if (!cache || identity->digest == 0)
        return NULL;
    return g_build_filename(cache->folder, identity_key(cache->account_key, identity, 0).text,
                            NULL);
}

/* The kernel's own stamps are too coarse to order two uses in a row. */
static void note_use(int fd)
{
    struct timespec times[2] = {{.tv_nsec = UTIME_OMIT}};
    clock_gettime(CLOCK_REALTIME, &times[1]);
    futimens(fd, times);
}

/* Both ways fsync first: after a power cut, a stump must not pass for the whole message. */
static bool link_nameless(int fd, const char *path)
{
    g_autofree char *source = g_strdup_printf("/proc/self/fd/%d", fd);
    note_use(fd);
    return fsync(fd) == 0 && linkat(AT_FDCWD, source, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

static bool copy_in(int from, const char *path)
{
    g_autofree char *temporary = g_strconcat(path, ".XXXXXX", NULL);
    int fd = mkostemp(temporary, O_CLOEXEC);
    if (fd < 0)
        return false;
    bool kept = file_copy(from, fd) && fsync(fd) == 0 && rename(temporary, path) == 0;
    if (kept)
        note_use(fd);
    else
        unlink(temporary);
    file_close(&fd);
    return kept;
}

bool message_cache_adopt(const struct message_cache *cache, const struct popview_identity *identity,
                         int fd)
{
    g_autofree char *path = path_of(cache, identity);
    struct stat status;
    if (!path || fstat(fd, &status) < 0 || (uint64_t)status.st_size > cache->capacity ||
        !file_make_private_folder(cache->folder))
        return false;
    unlink(path);
    if (!(status.st_nlink == 0 && link_nameless(fd, path)) && !copy_in(fd, path))
        return false;
    evict(cache->folder, cache->capacity);
    return true;
}

int message_cache_open(const struct message_cache *cache, const struct popview_identity *identity)
{
    g_autofree char *path = path_of(cache, identity);
    int fd = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (fd >= 0)
        note_use(fd);
    return fd;
}

void message_cache_remove(const struct message_cache *cache,
                          const struct popview_identity *identity)
{
    g_autofree char *path = path_of(cache, identity);
    if (path)
        unlink(path);
}
