/* The title and status bars: items from both ends, of which the least important give way. */
#ifndef TUI_FRAME_BAR_H
#define TUI_FRAME_BAR_H

#include <glib.h>
#include <stdint.h>

#include "tui/frame/draw.h"

#define BAR_MAX_ITEMS 12

enum bar_rank {
    BAR_EXTRA,   /* the first to be left out */
    BAR_USEFUL,  /* the next */
    BAR_ELASTIC, /* shortened before anything useful is left out */
    BAR_VITAL
};

struct bar_item {
    enum align side;
    enum bar_rank rank;
    unsigned style;
    char *text; /* NULL for a gauge */
    uint64_t done;
    uint64_t total;
    int width;
};

struct bar {
    struct bar_item items[BAR_MAX_ITEMS];
    size_t count;
};

/* On either side, items stand from left to right in the order added. */
void bar_add(struct bar *bar, enum align side, enum bar_rank rank, unsigned style,
             const char *format, ...) G_GNUC_PRINTF(5, 6);

/* A progress bar with its percentage, on the right. */
void bar_add_gauge(struct bar *bar, uint64_t done, uint64_t total);
bool bar_has_gauge(const struct bar *bar);

/* Draws bar on the first row of area, and empties it. */
void bar_draw(struct bar *bar, struct area area, unsigned style);

#endif
