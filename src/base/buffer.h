/* A growable run of bytes: appended at the back, consumed from the front. {0} is an empty one. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

struct buffer {
    char *memory;
    size_t start, end, capacity;
    bool secret; /* set it before use, and no byte is left behind in consumed or freed memory */
};

/* Never NULL, and followed by a NUL. Valid until the next append, reserve or free. */
const char *buffer_data(const struct buffer *buffer);
size_t buffer_length(const struct buffer *buffer);

/* These return false, and change nothing, when memory is short. */
bool buffer_append(struct buffer *buffer, const void *data, size_t length);
bool buffer_append_text(struct buffer *buffer, const char *text);
bool buffer_printf(struct buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
bool buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* Room for length more bytes, or NULL. Always follow with buffer_commit of as many as were used. */
char *buffer_reserve(struct buffer *buffer, size_t length);
void buffer_commit(struct buffer *buffer, size_t length);

/* Drops up to length bytes from the front, in constant time unless secret. */
void buffer_consume(struct buffer *buffer, size_t length);
/* Empties it and keeps the memory. */
void buffer_clear(struct buffer *buffer);
/* Releases the memory. The buffer can be used again, and stays secret if it was. */
void buffer_free(struct buffer *buffer);

#endif
