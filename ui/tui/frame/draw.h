/*
 * Drawing, without curses in sight. Text is UTF-8 and leaves through the locale; it is clipped to
 * columns, and control characters never reach the terminal. Anything may be drawn in an area of any
 * size, even an empty one.
 */
#ifndef TUI_FRAME_DRAW_H
#define TUI_FRAME_DRAW_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "tui/frame/theme.h"

struct terminal;

struct area {
    struct terminal *terminal;
    int y;
    int x;
    int height;
    int width;
};

/* Writes along one row, from x up to end. Copy it, or lower its end, to write in a part. */
struct pen {
    struct terminal *terminal;
    int y;
    int x;
    int end;
    unsigned style; /* added to all that it writes */
};

enum align {
    ALIGN_LEFT,
    ALIGN_RIGHT
};

enum glyph {
    GLYPH_ELLIPSIS,
    GLYPH_DOT, /* between items */
    GLYPH_POINTER,
    GLYPH_DOWN,
    GLYPH_UNREAD,
    GLYPH_ATTACHMENT,
    GLYPH_HORIZONTAL,
    GLYPH_VERTICAL,
    GLYPH_BRANCH,
    GLYPH_LAST_BRANCH,
    GLYPH_GAUGE_FULL,
    GLYPH_GAUGE_EMPTY
};

/* One column of UTF-8; ASCII where the locale has nothing better. */
const char *glyph(enum glyph which);

/* The width of text on the screen. */
int columns_of(const char *text);

/* How many bytes of text go on a row of width columns. *next is where the next row starts. */
size_t wrap_row(const char *text, int width, const char **next);

/* Each removes that much, or all there is, from one side of area and returns it. */
struct area area_take_top(struct area *area, int rows);
struct area area_take_bottom(struct area *area, int rows);
struct area area_take_right(struct area *area, int columns);
/* area less a margin on the left and the right. */
struct area area_inset(struct area area, int columns);

/* A pen at the start of a row of area. Unless style is STYLE_PLAIN, the row is filled with it. */
struct pen draw_row(struct area area, int row, unsigned style);

/* Blanks an area that was drawn on. */
void draw_clear(struct area area);

/* A row of a menu: the cursor's look and pointer if selected. The pen stands after the pointer. */
struct pen draw_item(struct area area, int row, bool selected);

/* Wraps text, which may hold newlines, from the top of area. Returns the rows it needs in all. */
int draw_paragraph(struct area area, unsigned style, const char *text);

/* The same in as many rows as it needs, which are taken from the bottom of area and cleared. */
void draw_footnote(struct area *area, unsigned style, const char *text);

/* A few words in the middle of an area that has nothing else to show. detail may be NULL. */
void draw_placard(struct area area, unsigned style, const char *heading, const char *detail);

int pen_room(const struct pen *pen);

/* Cut off at the pen's end without a sign. */
void pen_span(struct pen *pen, unsigned style, const char *text, size_t length);

/* These two end in an ellipsis if the text does not fit. */
void pen_text(struct pen *pen, unsigned style, const char *text);
void pen_printf(struct pen *pen, unsigned style, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Takes exactly width columns. */
void pen_field(struct pen *pen, unsigned style, const char *text, int width, enum align align);

/* Writes at the far end, and moves the end back to before it. */
void pen_text_right(struct pen *pen, unsigned style, const char *text);

/* Leaves columns as they are. */
void pen_skip(struct pen *pen, int columns);

void pen_blanks(struct pen *pen, unsigned style, int columns);
void pen_repeat(struct pen *pen, unsigned style, enum glyph which, int count);

/* Each takes width columns, filled by done out of total: for progress, and for comparison. */
void pen_gauge(struct pen *pen, unsigned style, int width, uint64_t done, uint64_t total);
void pen_bar(struct pen *pen, unsigned style, int width, uint64_t done, uint64_t total);

#endif
