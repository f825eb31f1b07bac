#include "tui/frame/bar.h"

#include <string.h>

enum {
    GAP = 3,
    GAUGE_WIDTH = 10,
    PERCENT_WIDTH = 5,
    ELASTIC_WIDTH = 24, /* what is elastic keeps this much while anything useful can go */
    ELASTIC_MINIMUM = 8,
    LEFT_OUT = -1
};

static void append(struct bar *bar, struct bar_item item)
{
    if (bar->count < BAR_MAX_ITEMS)
        bar->items[bar->count++] = item;
    else
        g_free(item.text);
}

void bar_add(struct bar *bar, enum align side, enum bar_rank rank, unsigned style,
             const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!*text)
        return;
    /* A badge needs room around its text. */
    char *padded = g_strdup_printf(style & STYLE_ALERT ? " %s " : "%s", text);
    append(bar, (struct bar_item){side, rank, style, padded, .width = columns_of(padded)});
}

void bar_add_gauge(struct bar *bar, uint64_t done, uint64_t total)
{
    append(bar, (struct bar_item){ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, NULL, MIN(done, total),
                                  total, GAUGE_WIDTH + PERCENT_WIDTH});
}

bool bar_has_gauge(const struct bar *bar)
{
    for (size_t i = 0; i < bar->count; i++)
        if (!bar->items[i].text)
            return true;
    return false;
}

static int excess_width(const struct bar *bar, int room)
{
    int width = -GAP;
    for (size_t i = 0; i < bar->count; i++)
        if (bar->items[i].width != LEFT_OUT)
            width += bar->items[i].width + GAP;
    return width - room;
}

static void leave_out(struct bar *bar, enum bar_rank rank, int room)
{
    for (size_t i = bar->count; i-- > 0 && excess_width(bar, room) > 0;)
        if (bar->items[i].rank == rank)
            bar->items[i].width = LEFT_OUT;
}

static void shorten(struct bar *bar, int minimum, int room)
{
    for (size_t i = bar->count; i-- > 0 && excess_width(bar, room) > 0;) {
        struct bar_item *item = &bar->items[i];
        if (item->rank == BAR_ELASTIC && item->width > minimum)
            item->width = MAX(minimum, item->width - excess_width(bar, room));
    }
}

/* What was left out may have freed more than was needed. */
static void lengthen(struct bar *bar, int room)
{
    for (size_t i = 0; i < bar->count && excess_width(bar, room) < 0; i++) {
        struct bar_item *item = &bar->items[i];
        if (item->rank == BAR_ELASTIC && item->width != LEFT_OUT)
            item->width = MIN(columns_of(item->text), item->width - excess_width(bar, room));
    }
}

static void draw_bar_item(struct pen *pen, const struct bar_item *item)
{
    if (item->text) {
        pen_field(pen, item->style, item->text, item->width, ALIGN_LEFT);
    } else {
        pen_gauge(pen, STYLE_PLAIN, GAUGE_WIDTH, item->done, item->total);
        pen_printf(pen, STYLE_PLAIN, " %3d%%",
                   item->total ? (int)((double)item->done * 100 / (double)item->total) : 0);
    }
    pen_skip(pen, GAP);
}

static void draw_side(struct pen *pen, const struct bar *bar, enum align side)
{
    for (size_t i = 0; i < bar->count; i++)
        if (bar->items[i].side == side && bar->items[i].width != LEFT_OUT)
            draw_bar_item(pen, &bar->items[i]);
}

void bar_draw(struct bar *bar, struct area area, unsigned style)
{
    struct pen pen = draw_row(area, 0, style);
    pen_skip(&pen, 1);
    pen.end--;
    int room = pen_room(&pen);
    leave_out(bar, BAR_EXTRA, room);
    shorten(bar, ELASTIC_WIDTH, room);
    leave_out(bar, BAR_USEFUL, room);
    shorten(bar, ELASTIC_MINIMUM, room);
    leave_out(bar, BAR_ELASTIC, room);
    lengthen(bar, room);

    draw_side(&pen, bar, ALIGN_LEFT);
    pen_skip(&pen, MAX(0, -excess_width(bar, room)));
    draw_side(&pen, bar, ALIGN_RIGHT);
    for (size_t i = 0; i < bar->count; i++)
        g_free(bar->items[i].text);
    bar->count = 0;
}
