#include "net/wire.h"

#include <errno.h>
#include <sys/socket.h>

static bool is_passing(int fault)
{
    return fault == EAGAIN || fault == EINTR;
}

size_t wire_read(struct wire *wire, void *data, size_t size)
{
    if (wire->input_ended || size == 0)
        return 0;
    ssize_t count = recv(wire->fd, data, size, 0);
    if (count > 0) {
        wire->received += (size_t)count;
        return (size_t)count;
    }
    if (count == 0 || !is_passing(errno)) {
        wire->input_ended = true;
        wire->fault = count == 0 ? 0 : errno;
    }
    return 0;
}

size_t wire_write(struct wire *wire, const void *data, size_t length)
{
    if (wire->output_ended)
        return 0;
    ssize_t count = send(wire->fd, data, length, MSG_NOSIGNAL);
    if (count >= 0)
        return (size_t)count;
    wire->output_ended = !is_passing(errno);
    return 0;
}

bool wire_has_input(const struct wire *wire)
{
    char byte;

    return recv(wire->fd, &byte, 1, MSG_PEEK) > 0;
}
