/*
 * What the list shows of a message. These calls are quick enough for an event loop, start no
 * process, may run on any thread, and never fail on content. A fallback_charset, which may be
 * NULL, is tried for 8-bit text that has no usable label.
 */
#ifndef MAIL_SUMMARY_H
#define MAIL_SUMMARY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "mail/bounds.h"

/* Every string is safe one-line UTF-8, "" when absent, and at most MAIL_SUMMARY_FIELD_MAX bytes. */
struct mail_summary {
    const char *from_name; /* of the first mailbox; "" if it has no display name */
    const char *from_addr;
    const char *to; /* To and Cc as one text, for searching */
    const char *subject;
    const char *list_id;    /* "news.example.org" */
    const char *list_name;  /* the list's description, if it gives one */
    const char *message_id; /* without angle brackets */
    const char *parent_ids; /* the same, separated by one space: the root first, the parent last */
    int64_t date;           /* UTC seconds, within the years 1 to 9999 */
    bool has_date;
    bool seen;           /* Status or a header like it says so */
    bool has_attachment; /* a guess from the outermost type */
};

/* headers may be followed by a body, which is ignored. The result is one block: g_free it. */
struct mail_summary *mail_summary_new(const char *headers, size_t length,
                                      const char *fallback_charset);

/*
 * The message's own first words, from headers and a body that may be cut off anywhere. Safe UTF-8
 * of at most MAIL_PREVIEW_MAX bytes, with "\n" between lines and "\n\n" between paragraphs; ""
 * if no text has come. The caller frees it with g_free.
 */
char *mail_preview(const char *top, size_t length, const char *fallback_charset);

#endif
