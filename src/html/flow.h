/*
 * Pours text into a document's lines. Spaces, breaks, rules and bullets wait until text follows,
 * so that none is doubled, and none stands at the start or the end.
 */
#ifndef HTML_FLOW_H
#define HTML_FLOW_H

#include "text/document.h"

enum flow_break {
    FLOW_NO_BREAK,
    FLOW_LINE,
    FLOW_GAP
};

/* Set the members above the blank line at any time; the rest belong to the functions. */
struct flow {
    struct document *document;
    uint8_t quote; /* the margins of the next line */
    uint8_t indent;
    bool one_line;  /* breaks count as spaces */
    GString *label; /* NULL, or collects the text of a link */

    GString *run; /* text in one style, held so that a URL in several pieces is found whole */
    unsigned run_style;
    GString *bullet;
    uint8_t bullet_indent;
    size_t line_ends; /* owed before the next text: 2 leave an empty line */
    size_t spaces;
    size_t hard_spaces;
    bool rule;
    bool started;
    uint8_t last_quote;
};

void flow_init(struct flow *flow, struct document *document);

/* Writes out what is held. The flow can be used further. */
void flow_flush(struct flow *flow);
void flow_finish(struct flow *flow);

/* style is a mask of document_style. */
void flow_text(struct flow *flow, const char *text, size_t length, unsigned style);
void flow_preformatted(struct flow *flow, const char *text, size_t length, unsigned style);

/* Follows the last text directly, whatever is owed. */
void flow_attach(struct flow *flow, const char *text, unsigned style);

/* These ask for at least that much. */
void flow_space(struct flow *flow, size_t count);
void flow_break(struct flow *flow, enum flow_break kind);
void flow_rule(struct flow *flow);

/* As <br>: ends the line, or leaves an empty one. */
void flow_new_line(struct flow *flow);

/* Hangs text and a space before the next line; NULL withdraws it. Returns the columns taken. */
uint8_t flow_bullet(struct flow *flow, const char *text);

/* Begins a line, which the caller fills through document_append. */
void flow_begin_line(struct flow *flow, uint8_t hang);

#endif
