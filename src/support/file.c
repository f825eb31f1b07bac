#include "support/file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <unistd.h>

bool file_write_all(int fd, const void *data, size_t length)
{
    const char *next = data;
    while (length > 0) {
        ssize_t written = write(fd, next, length);
        if (written < 0 && errno == EINTR)
            continue;
        if (written < 0)
            return false;
        next += written;
        length -= (size_t)written;
    }
    return true;
}

bool file_copy(int from, int to)
{
    char block[64 * 1024];
    for (off_t offset = 0;;) {
        ssize_t length = pread(from, block, sizeof block, offset);
        if (length < 0 && errno == EINTR)
            continue;
        if (length <= 0)
            return length == 0;
        if (!file_write_all(to, block, (size_t)length))
            return false;
        offset += length;
    }
}

bool file_make_private_folder(const char *path)
{
    return g_mkdir_with_parents(path, 0700) == 0;
}

bool file_sync_folder(const char *path)
{
    int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0)
        return false;
    /* Some file systems cannot sync a folder, and say so with EINVAL. */
    bool synced = fsync(fd) == 0 || errno == EINVAL;
    file_close(&fd);
    return synced;
}

static int open_unlinked(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, "popview-XXXXXX", NULL);
    int fd = mkostemp(path, O_CLOEXEC);
    if (fd >= 0)
        unlink(path);
    return fd;
}

int file_open_anonymous(const char *folder)
{
    int fd = folder ? open_unlinked(folder) : -1;
    return fd >= 0 ? fd : open_unlinked(g_get_tmp_dir());
}

int file_duplicate(int fd)
{
    return fcntl(fd, F_DUPFD_CLOEXEC, 0);
}

void file_close(int *fd)
{
    int cause = errno;
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
    errno = cause;
}

char *file_expand_home(const char *path)
{
    if (path[0] == '~' && (path[1] == '/' || path[1] == '\0'))
        return g_strconcat(g_get_home_dir(), path + 1, NULL);
    return g_strdup(path);
}
