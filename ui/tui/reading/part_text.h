/* The view of one part's text. */
#ifndef TUI_READING_PART_TEXT_H
#define TUI_READING_PART_TEXT_H

struct document;
struct frame;

/* Takes document. */
void part_text_open(struct frame *frame, const char *title, struct document *document);

#endif
