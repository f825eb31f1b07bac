#include "support/textfile.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/file.h"

enum {
    LARGEST_FILE = 1024 * 1024,
    DOS_END_OF_FILE = 0x1a
};

/* One buffer of the largest size, since growing one would leave copies of secrets behind. */
static bool read_whole(int fd, struct textfile *file)
{
    file->bytes = g_malloc(LARGEST_FILE + 1);
    while (file->length <= LARGEST_FILE) {
        ssize_t count = read(fd, file->bytes + file->length, LARGEST_FILE + 1 - file->length);
        if (count < 0 && errno == EINTR)
            continue;
        if (count <= 0)
            return count == 0;
        file->length += (size_t)count;
    }
    errno = EFBIG;
    return false;
}

bool textfile_read(const char *path, struct textfile *file)
{
    *file = (struct textfile){0};
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    struct stat status;
    bool done = fd >= 0 && fstat(fd, &status) == 0 && read_whole(fd, file);
    int cause = errno;
    if (done)
        file->exposed = S_ISREG(status.st_mode) && (status.st_mode & (S_IRGRP | S_IROTH));
    else
        textfile_clear(file);
    file_close(&fd);
    errno = cause;
    return done;
}

void textfile_clear(struct textfile *file)
{
    if (file->bytes)
        explicit_bzero(file->bytes, file->length);
    g_free(file->bytes);
    *file = (struct textfile){0};
}

/* Without a byte-order mark, the zero bytes of the first character tell, as it is ASCII. */
static const char *wide_encoding(const char *bytes, size_t length)
{
    if (length >= 4 && !bytes[0] && !bytes[1])
        return "UTF-32BE";
    if (length >= 4 && !bytes[2] && !bytes[3])
        return "UTF-32LE";
    if (length >= 2 && (!bytes[0] || memcmp(bytes, "\xfe\xff", 2) == 0))
        return "UTF-16BE";
    if (length >= 2 && (!bytes[1] || memcmp(bytes, "\xff\xfe", 2) == 0))
        return "UTF-16LE";
    return NULL;
}

static char *unify_lines(const char *bytes, size_t length)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    const size_t mark_length = strlen(byte_order_mark);
    if (length > 0 && bytes[length - 1] == DOS_END_OF_FILE)
        length--;
    if (length > 0 && memchr(bytes, '\0', length))
        return NULL;
    char *text = g_malloc(length + 1);
    size_t used = 0;
    for (size_t i = 0; i < length; i++) {
        bool starts_line = used == 0 || text[used - 1] == '\n';
        if (starts_line && length - i >= mark_length &&
            memcmp(bytes + i, byte_order_mark, mark_length) == 0)
            i += mark_length - 1;
        else if (bytes[i] != '\r')
            text[used++] = bytes[i];
        else if (i + 1 == length || bytes[i + 1] != '\n')
            text[used++] = '\n';
    }
    text[used] = '\0';
    return text;
}

char *textfile_decode(const char *bytes, size_t length)
{
    const char *encoding = wide_encoding(bytes, length);
    if (!encoding)
        return unify_lines(bytes, length);
    struct textfile narrow = {0};
    narrow.bytes = g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, &narrow.length, NULL);
    char *text = narrow.bytes ? unify_lines(narrow.bytes, narrow.length) : NULL;
    textfile_clear(&narrow);
    return text;
}
