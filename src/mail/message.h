/*
 * A parsed message. Opening never fails on content: what cannot be parsed counts as text.
 *
 * A message does not change once it is open, so any number of threads may use it at once, until
 * one of them frees it. Opening and rendering take time in proportion to its size.
 */
#ifndef MAIL_MESSAGE_H
#define MAIL_MESSAGE_H

#include <glib.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

struct document;
struct mail_message;

/*
 * Opens all that the regular file fd holds now, without loading it. The message keeps its own
 * copy of the descriptor and never moves the offset; the file may grow, but must not change.
 * fallback_charset (copied; may be NULL) is tried for 8-bit text that has no usable label.
 * NULL, with error set, if the file cannot be read.
 */
struct mail_message *mail_message_open(int fd, const char *fallback_charset, GError **error);

/* The same for bytes, which are copied and may be cut off anywhere. Never NULL. */
struct mail_message *mail_message_from_bytes(const char *data, size_t length,
                                             const char *fallback_charset);

/* NULL is allowed. */
void mail_message_free(struct mail_message *message);

/* All zero is the usual view. */
struct mail_render_options {
    bool all_headers;
    bool prefer_html;
    bool raw;                  /* the source, undecoded */
    bool partial;              /* the rest is yet to come: a cut is no damage, sizes are unknown */
    const char *charset;       /* NULL, or read all text in this one whatever its label says */
    const char *html_filter;   /* NULL, or a shell command from UTF-8 HTML to UTF-8 text */
    unsigned width;            /* columns that a table may take; 0 is no limit */
    const atomic_bool *cancel; /* NULL, or set by another thread to get a short document soon */
};

struct mail_render_facts {
    bool has_alternatives; /* both plain text and HTML: prefer_html makes a difference */
    bool shows_html;
    bool limited;     /* a limit was passed, and the document says which; offer the raw view */
    char charset[32]; /* what the first text was read as; "" if there is none */
};

/*
 * The headers ("From: ...", "To: ...", "Date: ...", "Subject: ..."), an empty line, then the body.
 * Never NULL; the caller frees it with document_free. facts may be NULL.
 */
struct document *mail_message_render(const struct mail_message *message,
                                     const struct mail_render_options *options,
                                     struct mail_render_facts *facts);

/*
 * The body alone as safe UTF-8 lines that each end in "\n", for quoting: flowed paragraphs are
 * joined, quotes keep their ">", and HTML is rendered only where there is no plain text. There are
 * no notes on attachments or signatures. The caller frees it with g_free.
 */
char *mail_message_text(const struct mail_message *message);

/*
 * The first header of that name (any letter case), unfolded and decoded to safe one-line UTF-8,
 * or NULL. The caller frees it with g_free.
 */
char *mail_message_header(const struct mail_message *message, const char *name);

/* The mailboxes in every header of that name, as struct mail_address (mail/address.h). */
GPtrArray *mail_message_addresses(const struct mail_message *message, const char *name);

/*
 * The identifiers in the first header of that name (Message-ID, In-Reply-To, References), without
 * angle brackets; they hold no space or control. Never NULL; the caller frees it with g_strfreev.
 */
char **mail_message_ids(const struct mail_message *message, const char *name);

#endif
