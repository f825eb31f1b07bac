#include "store/saving.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/i18n.h"
#include "support/failure.h"
#include "support/file.h"

#define STAGED_PREFIX ".popview-"

static size_t drop_carriage_returns(char *block, size_t length)
{
    size_t kept = 0;
    for (size_t i = 0; i < length; i++)
        if (block[i] != '\r' || i + 1 == length || block[i + 1] != '\n')
            block[kept++] = block[i];
    return kept;
}

bool saving_read_lf(int fd, saving_sink_fn *sink, void *context)
{
    char block[64 * 1024];
    for (off_t offset = 0;;) {
        ssize_t length = pread(fd, block, sizeof block, offset);
        if (length < 0 && errno == EINTR)
            continue;
        if (length <= 0)
            return length == 0;
        /* A CR at the end is read again with whatever follows it. */
        if (length > 1 && block[length - 1] == '\r')
            length--;
        offset += length;
        if (!sink(context, block, drop_carriage_returns(block, (size_t)length)))
            return false;
    }
}

static bool write_to_fd(void *fd, const char *data, size_t length)
{
    return file_write_all(*(const int *)fd, data, length);
}

static void unlink_quietly(const char *path)
{
    int cause = errno;
    unlink(path);
    errno = cause;
}

char *saving_stage(const char *folder, int fd)
{
    g_autofree char *path = g_build_filename(folder, STAGED_PREFIX "XXXXXX", NULL);
    int staged = mkostemp(path, O_CLOEXEC);
    if (staged < 0)
        return NULL;
    bool written = saving_read_lf(fd, write_to_fd, &staged) && fsync(staged) == 0;
    file_close(&staged);
    if (!written)
        unlink_quietly(path);
    return written ? g_steal_pointer(&path) : NULL;
}

bool saving_is_staged_name(const char *name)
{
    return g_str_has_prefix(name, STAGED_PREFIX);
}

/* For a file system without hard links: claims the name, then moves the file over the claim. */
static bool claim_and_rename(const char *staged, const char *path)
{
    int claim = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (claim < 0)
        return false;
    file_close(&claim);
    if (rename(staged, path) == 0)
        return true;
    unlink_quietly(path);
    return false;
}

bool saving_publish(const char *staged, const char *path)
{
    if (link(staged, path) < 0 && (errno == EEXIST || !claim_and_rename(staged, path)))
        return false;
    g_autofree char *folder = g_path_get_dirname(path);
    if (file_sync_folder(folder))
        return true;
    unlink_quietly(path);
    return false;
}

bool saving_make_folder(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0) {
        errno = ENOTDIR;
        return S_ISDIR(status.st_mode);
    }
    if (errno != ENOENT)
        return false;
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *parent = g_path_get_dirname(absolute);
    return saving_make_folder(parent) && (mkdir(absolute, 0700) == 0 || errno == EEXIST) &&
           file_sync_folder(parent);
}

bool saving_fail(const char *path, GError **error)
{
    int cause = errno;
    bool lacks_room = cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
    g_autofree char *shown = g_filename_display_name(path);
    return failure_set(error, lacks_room || cause == EIO ? EX_IOERR : EX_CANTCREAT,
                       lacks_room ? _("Cannot save to %s: %s. Make room, or choose another place.")
                                  : _("Cannot save to %s: %s."),
                       shown, g_strerror(cause));
}
