/* A view of text that only scrolls: help, information, a long explanation. */
#ifndef TUI_FRAME_PAGE_H
#define TUI_FRAME_PAGE_H

struct frame;
struct page;

/* Adds the content. Called again whenever the page is laid out, so it can be live. */
typedef void page_fill_fn(struct page *page, void *context);

/* context must outlive the view; release, unless NULL, is then called on it. */
void page_open(struct frame *frame, const char *title, page_fill_fn *fill, void *context,
               void (*release)(void *context));

void page_heading(struct page *page, const char *text);

/* A label, and text that wraps in a column beside it. Either may be "". */
void page_entry(struct page *page, unsigned label_style, const char *label, unsigned style,
                const char *text);

void page_paragraph(struct page *page, unsigned style, const char *text);

#endif
