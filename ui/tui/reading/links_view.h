/* The links of a message: where each really leads, to copy or to open. */
#ifndef TUI_READING_LINKS_VIEW_H
#define TUI_READING_LINKS_VIEW_H

#include <stddef.h>

struct document;
struct frame;

/* document has at least one link, and need not outlive the view. number is selected, unless 0. */
void links_view_open(struct frame *frame, struct document *document, size_t number);

#endif
