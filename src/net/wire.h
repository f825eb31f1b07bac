/* A connected non-blocking socket, and what has happened on it. Raises no SIGPIPE. */
#ifndef NET_WIRE_H
#define NET_WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct wire {
    int fd;
    uint64_t received;
    bool input_ended;
    bool output_ended; /* input goes on, since the server's last words may still be there */
    int fault;         /* the errno that ended the input; 0 for an orderly end */
};

/* These return how many bytes moved: 0 if none can now, or if that direction has ended. */
size_t wire_read(struct wire *wire, void *data, size_t size);
size_t wire_write(struct wire *wire, const void *data, size_t length);

bool wire_has_input(const struct wire *wire);

#endif
