#include "tui/frame/page.h"

#include <string.h>

#include "text/fold.h"
#include "tui/frame/view.h"

enum {
    MAX_WIDTH = 110,
    INDENT = 2,
    LABEL_GAP = 2
};

enum block_kind {
    BLOCK_HEADING,
    BLOCK_ENTRY,
    BLOCK_PARAGRAPH
};

/* What was added, and also each row that it wraps into. */
struct block {
    enum block_kind kind;
    unsigned label_style;
    unsigned style;
    char *label;
    char *text;
};

struct page {
    struct view view;
    char *title;
    page_fill_fn *fill;
    void *context;
    void (*release)(void *context);
    GArray *blocks;
    GArray *rows;
    int label_width;
};

static void clear_block(void *data)
{
    struct block *block = data;
    g_free(block->label);
    g_free(block->text);
}

static GArray *new_blocks(void)
{
    GArray *blocks = g_array_new(FALSE, FALSE, sizeof(struct block));
    g_array_set_clear_func(blocks, clear_block);
    return blocks;
}

static void add_block(GArray *blocks, struct block block, const char *label, const char *text,
                      size_t length)
{
    block.label = g_strdup(label);
    block.text = g_strndup(text, length);
    g_array_append_val(blocks, block);
}

void page_paragraph(struct page *page, unsigned style, const char *text)
{
    add_block(page->blocks, (struct block){BLOCK_PARAGRAPH, .style = style}, "", text,
              strlen(text));
}

void page_heading(struct page *page, const char *text)
{
    if (page->blocks->len > 0)
        page_paragraph(page, STYLE_PLAIN, "");
    add_block(page->blocks, (struct block){BLOCK_HEADING, .style = STYLE_HEADING}, "", text,
              strlen(text));
}

void page_entry(struct page *page, unsigned label_style, const char *label, unsigned style,
                const char *text)
{
    add_block(page->blocks, (struct block){BLOCK_ENTRY, label_style, .style = style}, label, text,
              strlen(text));
    page->label_width = MAX(page->label_width, columns_of(label));
}

static int indent_of(const struct page *page, enum block_kind kind)
{
    if (kind == BLOCK_HEADING)
        return 0;
    return INDENT + (kind == BLOCK_ENTRY ? page->label_width + LABEL_GAP : 0);
}

static struct area text_area(struct area area)
{
    area = area_inset(area, 1);
    area.width = MIN(area.width, MAX_WIDTH);
    return area;
}

static void wrap_block(struct page *page, const struct block *block, int width)
{
    const char *label = block->label, *next = block->text;
    do {
        const char *text = next;
        size_t length = wrap_row(text, width - indent_of(page, block->kind), &next);
        add_block(page->rows, *block, label, text, length);
        label = "";
    } while (*next);
}

static void lay_out(struct view *view, struct area area)
{
    struct page *page = (struct page *)view;
    int width = text_area(area).width;
    g_array_set_size(page->blocks, 0);
    g_array_set_size(page->rows, 0);
    page->label_width = 0;
    page->fill(page, page->context);
    page->label_width = MIN(page->label_width, width * 2 / 5);
    for (guint i = 0; i < page->blocks->len; i++)
        wrap_block(page, &g_array_index(page->blocks, struct block, i), width);
    view->scroll.count = page->rows->len;
}

static bool matches(struct view *view, size_t index)
{
    const struct block *row = &g_array_index(((struct page *)view)->rows, struct block, index);
    g_autofree char *wanted = text_fold(view->search);
    return text_contains_folded(row->label, wanted) || text_contains_folded(row->text, wanted);
}

static void draw(struct view *view, struct area area)
{
    const struct page *page = (struct page *)view;
    for (size_t i = view->scroll.top; i < scroll_end(&view->scroll); i++) {
        const struct block *row = &g_array_index(page->rows, struct block, i);
        struct pen pen = draw_row(text_area(area), (int)(i - view->scroll.top), STYLE_PLAIN);
        struct pen label = pen;
        pen_skip(&label, INDENT);
        if (row->kind == BLOCK_ENTRY)
            pen_field(&label, row->label_style, row->label, page->label_width, ALIGN_LEFT);
        pen_skip(&pen, indent_of(page, row->kind));
        pen_text(&pen, row->style | (view->search && matches(view, i) ? STYLE_MATCH : 0),
                 row->text);
        if (row->kind == BLOCK_HEADING) {
            pen_skip(&pen, 1);
            pen_repeat(&pen, STYLE_RULE, GLYPH_HORIZONTAL, pen_room(&pen));
        }
    }
}

static void show_title(struct view *view, struct bar *bar)
{
    bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_PLAIN, "%s", ((struct page *)view)->title);
}

static bool offers(struct view *view, enum action action)
{
    return action != ACTION_PAGE_DOWN || scroll_end(&view->scroll) < view->scroll.count;
}

static void free_page(struct view *view)
{
    struct page *page = (struct page *)view;
    if (page->release)
        page->release(page->context);
    g_array_unref(page->blocks);
    g_array_unref(page->rows);
    g_free(page->title);
    g_free(page);
}

static const struct view_ops page_ops = {.context = CONTEXT_TEXT,
                                         .layout = lay_out,
                                         .draw = draw,
                                         .status = show_title,
                                         .offers = offers,
                                         .matches = matches,
                                         .free = free_page};

void page_open(struct frame *frame, const char *title, page_fill_fn *fill, void *context,
               void (*release)(void *context))
{
    struct page *page = g_new(struct page, 1);
    *page = (struct page){.title = g_strdup(title),
                          .fill = fill,
                          .context = context,
                          .release = release,
                          .blocks = new_blocks(),
                          .rows = new_blocks()};
    view_push(frame, &page->view, &page_ops);
}
