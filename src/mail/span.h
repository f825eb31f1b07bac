/* Borrowed bytes with a length: mail may hold NULs. */
#ifndef MAIL_SPAN_H
#define MAIL_SPAN_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* data is NULL only in a span that stands for something absent. */
struct span {
    const char *data;
    size_t length;
};

static inline struct span span_of(const char *text)
{
    return (struct span){text, strlen(text)};
}

static inline struct span span_of_string(const GString *string)
{
    return (struct span){string->str, string->len};
}

static inline struct span span_between(const char *start, const char *end)
{
    return (struct span){start, (size_t)(end - start)};
}

/* The first count bytes, or all of them. */
static inline struct span span_head(struct span span, size_t count)
{
    return (struct span){span.data, MIN(span.length, count)};
}

/* What follows the first count bytes; empty if there are no more. */
static inline struct span span_from(struct span span, size_t count)
{
    count = MIN(count, span.length);
    return count ? (struct span){span.data + count, span.length - count} : span;
}

/* The byte at index, or NUL past the end. */
static inline unsigned char span_at(struct span span, size_t index)
{
    return index < span.length ? (unsigned char)span.data[index] : 0;
}

/* The position of the first such byte, or the span's length. */
size_t span_find(struct span span, char byte);
/* The same for a text, in any ASCII letter case. */
size_t span_find_text(struct span span, const char *text);

/* These ignore ASCII letter case. */
bool span_is(struct span span, const char *text);
bool span_starts(struct span span, const char *prefix);
bool span_contains(struct span span, const char *text);

bool span_is_ascii(struct span span);
struct span span_trim(struct span span);
struct span span_trim_end(struct span span);

/* Takes the first line off *rest, and gives it without its line end. False if nothing is left. */
bool span_next_line(struct span *rest, struct span *line);

void span_append(GString *out, struct span span);

#endif
