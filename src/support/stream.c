#include "support/stream.h"

#include <errno.h>
#include <unistd.h>

GString *stream_read(int fd, size_t limit)
{
    g_autoptr(GString) text = g_string_new(NULL);
    while (text->len < limit) {
        char block[16 * 1024];
        ssize_t count = read(fd, block, MIN(sizeof block, limit - text->len));
        if (count == 0)
            break;
        if (count > 0)
            g_string_append_len(text, block, count);
        else if (errno != EINTR)
            return NULL;
    }
    return g_steal_pointer(&text);
}
