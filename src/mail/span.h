/* Borrowed bytes with a length: mail may hold NULs. */
#ifndef MAIL_SPAN_H
#define MAIL_SPAN_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

/* data is NULL only in a span that stands for something absent. */
struct span {
    const char *data;
    size_t length;
};

#endif
