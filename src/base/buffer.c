#include "base/buffer.h"

#include <assert.h>
#include <openssl/crypto.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 64
};

const char *buffer_data(const struct buffer *buffer)
{
    return buffer->memory ? buffer->memory + buffer->start : "";
}

size_t buffer_length(const struct buffer *buffer)
{
    return buffer->end - buffer->start;
}

static void forget(const struct buffer *buffer, size_t from, size_t to)
{
    if (buffer->secret && from < to)
        OPENSSL_cleanse(buffer->memory + from, to - from);
}

static void move_to_front(struct buffer *buffer)
{
    size_t length = buffer_length(buffer);

    memmove(buffer->memory, buffer->memory + buffer->start, length + 1);
    forget(buffer, length + 1, buffer->end);
    buffer->start = 0;
    buffer->end = length;
}

static bool grow(struct buffer *buffer, size_t needed)
{
    size_t capacity = buffer->capacity ? buffer->capacity * 2 : FIRST_CAPACITY;

    if (capacity < needed)
        capacity = needed;
    /* realloc would leave a copy of a secret behind. */
    char *memory = buffer->secret ? malloc(capacity) : realloc(buffer->memory, capacity);
    if (!memory)
        return false;
    if (buffer->secret && buffer->memory) {
        memcpy(memory, buffer->memory, buffer->end);
        forget(buffer, 0, buffer->capacity);
        free(buffer->memory);
    }
    memory[buffer->end] = '\0';
    buffer->memory = memory;
    buffer->capacity = capacity;
    return true;
}

char *buffer_reserve(struct buffer *buffer, size_t length)
{
    if (length >= SIZE_MAX / 4 || buffer->end >= SIZE_MAX / 4)
        return NULL;
    /* Moving no more than was consumed keeps the cost of each byte constant. */
    if (buffer->end + length >= buffer->capacity && buffer->start > 0 &&
        buffer->start >= buffer_length(buffer))
        move_to_front(buffer);
    if (buffer->end + length >= buffer->capacity && !grow(buffer, buffer->end + length + 1))
        return NULL;
    return buffer->memory + buffer->end;
}

void buffer_commit(struct buffer *buffer, size_t length)
{
    assert(length < buffer->capacity - buffer->end);
    buffer->end += length;
    buffer->memory[buffer->end] = '\0';
}

bool buffer_append(struct buffer *buffer, const void *data, size_t length)
{
    if (length == 0)
        return true;
    char *room = buffer_reserve(buffer, length);
    if (!room)
        return false;
    memcpy(room, data, length);
    buffer_commit(buffer, length);
    return true;
}

bool buffer_append_text(struct buffer *buffer, const char *text)
{
    return buffer_append(buffer, text, strlen(text));
}

bool buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments)
{
    va_list copy;

    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    char *room = length < 0 ? NULL : buffer_reserve(buffer, (size_t)length);
    if (!room)
        return false;
    vsnprintf(room, (size_t)length + 1, format, arguments);
    buffer_commit(buffer, (size_t)length);
    return true;
}

bool buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    bool ok = buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
    return ok;
}

void buffer_consume(struct buffer *buffer, size_t length)
{
    if (length > buffer_length(buffer))
        length = buffer_length(buffer);
    forget(buffer, buffer->start, buffer->start + length);
    buffer->start += length;
}

void buffer_clear(struct buffer *buffer)
{
    forget(buffer, buffer->start, buffer->end);
    buffer->start = buffer->end = 0;
    if (buffer->memory)
        buffer->memory[0] = '\0';
}

void buffer_free(struct buffer *buffer)
{
    forget(buffer, 0, buffer->capacity);
    free(buffer->memory);
    *buffer = (struct buffer){.secret = buffer->secret};
}
