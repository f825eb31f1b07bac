/* A document under construction, and the ways that text gets into it. */
#ifndef MAIL_PAGE_H
#define MAIL_PAGE_H

#include "mail/tree.h"
#include "text/document.h"

struct page {
    const struct mail_message *message;
    const struct mail_render_options *options;
    struct document *document;
    struct mail_render_facts facts;
    struct charset_hints hints; /* for bodies */
    size_t room;                /* how many more bytes may be read */
    int64_t html_deadline;      /* monotonic microseconds; later HTML is only stripped */
    bool quiet;                 /* it takes no notices */
    bool full;                  /* it says that the rest is not shown */
};

struct page page_new(const struct mail_message *message, const struct mail_render_options *options);

/* Whether the page is full, or its rendering was cancelled. */
bool page_is_done(const struct page *page);

/* A line in popview's own words. */
void page_notice(struct page *page, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A notice that a limit was passed. */
void page_limit(struct page *page, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Takes size bytes from the room. If they do not fit, or cut is set, the page says so and is full.
 */
void page_charge(struct page *page, size_t size, bool cut);

/* False, and nothing is added, if the part turns out not to be text. */
bool page_add_text(struct page *page, const struct part *part);

/* Adds bytes as they are, but for their charset. */
void page_add_source(struct page *page, const struct source *source, struct range range);

#endif
