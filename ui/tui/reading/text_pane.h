/* A document on screen, for a view that scrolls it: wrapping, styles and search. */
#ifndef TUI_READING_TEXT_PANE_H
#define TUI_READING_TEXT_PANE_H

#include "text/layout.h"
#include "tui/frame/view.h"

/* A view that shows a document starts with this. All zero is empty. */
struct text_pane {
    struct view view;
    struct document *document;
    struct layout *layout;
    size_t width;
    char *search; /* what folded_search was made from */
    char *folded_search;
};

/* Takes document, and stays at the same place in its body. */
void text_pane_show(struct text_pane *pane, struct document *document);
void text_pane_clear(struct text_pane *pane);

/* The columns that a table may take. */
unsigned text_pane_table_width(struct area area);

/* The number of the first link on screen that shows one; 0 if there is none. */
size_t text_pane_first_link(const struct text_pane *pane);

/* These fit struct view_ops. */
void text_pane_lay_out(struct view *view, struct area area);
void text_pane_draw(struct view *view, struct area area);
bool text_pane_matches(struct view *view, size_t row);

#endif
