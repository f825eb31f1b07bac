/* HTML as text. Nothing is ever fetched. Both functions take UTF-8 and may run on any thread. */
#ifndef HTML_HTML_H
#define HTML_HTML_H

#include <stdatomic.h>
#include <stddef.h>

struct document;

enum {
    HTML_SIZE_MAX = 8 * 1024 * 1024,     /* what the full parser is given */
    HTML_MEMORY_MAX = 256 * 1024 * 1024, /* and what it may use */
    HTML_SECONDS_MAX = 2,                /* of processor time */
    HTML_DEPTH_MAX = 512                 /* deeper elements keep their text but not their form */
};

enum html_outcome {
    HTML_RENDERED,
    /* Past a limit the text is still there, from a simpler parser. The caller says so. */
    HTML_TOO_LARGE,
    HTML_TOO_COMPLEX
};

struct html_options {
    unsigned width;            /* columns that a table may take; 0 is no limit */
    const atomic_bool *cancel; /* NULL, or set by another thread to return soon */
};

/* Appends lines and links to document. It blocks while a child process parses. */
enum html_outcome html_render(struct document *document, const char *html, size_t length,
                              const struct html_options *options);

/*
 * The visible words of HTML that may be cut off anywhere, in time proportional to its length and
 * without a process: safe text with "\n" between lines and "\n\n" between paragraphs. It stops at
 * the first line end past limit bytes. The caller frees the result with g_free.
 */
char *html_strip(const char *html, size_t length, size_t limit);

#endif
