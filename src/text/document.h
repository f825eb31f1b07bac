/* A message ready to show: safe UTF-8 lines, not yet wrapped, with styles and numbered links. */
#ifndef TEXT_DOCUMENT_H
#define TEXT_DOCUMENT_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct document;

enum document_kind {
    DOCUMENT_BODY,
    DOCUMENT_HEADER,
    DOCUMENT_SIGNATURE,
    DOCUMENT_NOTICE,     /* popview's own words */
    DOCUMENT_ATTACHMENT, /* a note that stands for a part */
    DOCUMENT_RULE        /* no text: a line across, of any length */
};

enum document_style {
    DOCUMENT_PLAIN = 0,
    DOCUMENT_BOLD = 1 << 0,
    DOCUMENT_ITALIC = 1 << 1,
    DOCUMENT_UNDERLINE = 1 << 2,
    DOCUMENT_CODE = 1 << 3,
    DOCUMENT_HEADING = 1 << 4,
    DOCUMENT_HEADER_NAME = 1 << 5,
    DOCUMENT_FAINT = 1 << 6, /* link numbers, table borders, alternative text */
    DOCUMENT_LINK = 1 << 7
};

/* All zero is a plain line of the body. */
struct document_format {
    uint8_t kind;   /* an enum document_kind */
    uint8_t quote;  /* depth; the marks are not part of the text */
    uint8_t indent; /* columns before every row */
    uint8_t hang;   /* further columns before each row but the first */
};

struct document_span {
    uint32_t offset; /* in its line */
    uint32_t length;
    uint32_t style; /* a mask of document_style */
};

/* Points into the document, until that is changed. The spans are in order and leave gaps. */
struct document_line {
    struct document_format format;
    const char *text; /* not terminated; holds no tab */
    size_t length;
    const struct document_span *spans;
    size_t span_count;
};

struct document_link {
    char *target;
    char *text; /* what the message shows for it; may be "" */
};

struct document *document_new(void);
/* For text on its way into owner, whose list of links it shares. */
struct document *document_new_scratch(struct document *owner);
/* NULL is allowed. */
void document_free(struct document *document);

/* ---- Building. Every text is untrusted UTF-8, and is made safe here. ---- */

void document_begin_line(struct document *document, struct document_format format);

/* Adds to the last line, or begins a plain one if there is none. Line ends become spaces. */
void document_append(struct document *document, const char *text, size_t length, unsigned style);

/* The same, and each URL in text becomes a link. */
void document_append_linked(struct document *document, const char *text, size_t length,
                            unsigned style);

/* A whole line. */
void document_add_line(struct document *document, enum document_kind kind, const char *text);

/* "Name: value", with the value hanging. */
void document_add_header(struct document *document, const char *name, const char *value);

/* The lines of a plain text: finds quote marks, URLs and the signature. */
void document_add_plain(struct document *document, const char *text, size_t length);

/* Makes the document end in exactly one empty line, unless it is empty. */
void document_add_gap(struct document *document);

/* Removes empty lines from the end. */
void document_trim(struct document *document);

/* Returns the link's number, from 1. An equal link keeps its number. */
size_t document_add_link(struct document *document, const char *target, const char *text);

/* ---- Reading ---- */

size_t document_size(const struct document *document); /* bytes of text */
size_t document_line_count(const struct document *document);
struct document_line document_line_at(const struct document *document, size_t index);

/* The bytes of line from offset, up to end at most, that share one style. */
struct document_span document_run_at(const struct document_line *line, size_t offset, size_t end);

/* The link with number n has index n - 1. */
size_t document_link_count(const struct document *document);
const struct document_link *document_link_at(const struct document *document, size_t index);

#endif
