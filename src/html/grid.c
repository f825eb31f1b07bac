#include "html/grid.h"

#include <string.h>

#include "text/width.h"

enum {
    GUTTER = 2,
    LONGEST_WORD = 24, /* a longer one, such as a URL, may be broken */
    LONGEST_FIELD_NAME = 40
};

struct columns {
    size_t least[GRID_COLUMNS_MAX];
    size_t width[GRID_COLUMNS_MAX]; /* 0 for a column that only makes space */
    size_t count;
};

/* How far a cell has been written. */
struct place {
    size_t line;
    size_t offset;
};

static size_t spanned(const size_t *widths, size_t first, size_t count)
{
    size_t total = 0;
    for (size_t i = first; i < first + count; i++)
        total += widths[i] > 0 ? widths[i] + GUTTER : 0;
    return total > 0 ? total - GUTTER : 0;
}

static size_t row_length(const struct grid *grid, size_t first)
{
    size_t count = 1;
    while (first + count < grid->count && grid->cells[first + count].row == grid->cells[first].row)
        count++;
    return count;
}

/* A title or a note across the table takes no part in its columns. */
static bool is_banner(const struct grid *grid, const struct grid_cell *cell)
{
    size_t index = (size_t)(cell - grid->cells);
    return cell->span > 1 && cell->column == 0 && row_length(grid, index) == 1;
}

static void widen(size_t *widths, const struct grid_cell *cell, size_t wanted)
{
    size_t have = spanned(widths, cell->column, cell->span);
    size_t column = cell->column;
    while (column + 1 < cell->column + cell->span && widths[column] == 0)
        column++;
    if (wanted > have)
        widths[column] += wanted - have;
}

static size_t longest_word(struct document_line line)
{
    size_t longest = 1;
    for (size_t at = 0, size; at < line.length; at += size + 1) {
        const char *space = memchr(line.text + at, ' ', line.length - at);
        size = space ? (size_t)(space - line.text) - at : line.length - at;
        longest = MAX(longest, text_width(line.text + at, size));
    }
    return MIN(longest, LONGEST_WORD);
}

static void measure_cell(const struct grid *grid, const struct grid_cell *cell,
                         struct columns *columns)
{
    for (size_t i = 0; i < cell->line_count; i++) {
        struct document_line line = document_line_at(grid->content, cell->first_line + i);
        widen(columns->least, cell, longest_word(line));
        widen(columns->width, cell, MAX(1, text_width(line.text, line.length)));
    }
    columns->count = MAX(columns->count, cell->column + cell->span);
}

/* Cuts the widest columns down to a common width. False if the words alone need more room. */
static bool fit_columns(const struct grid *grid, size_t room, struct columns *columns)
{
    for (int spanning = 0; spanning < 2; spanning++)
        for (const struct grid_cell *cell = grid->cells; cell < grid->cells + grid->count; cell++)
            if ((cell->span > 1) == spanning && !is_banner(grid, cell))
                measure_cell(grid, cell, columns);
    for (size_t cap = room;; cap--) {
        for (size_t i = 0; i < columns->count; i++)
            columns->width[i] = MAX(MIN(columns->width[i], cap), columns->least[i]);
        if (spanned(columns->width, 0, columns->count) <= room)
            return true;
        if (cap == 0)
            return false;
    }
}

static void pad(struct document *document, size_t count)
{
    for (size_t i = 0; i < count; i++)
        document_append(document, " ", 1, DOCUMENT_PLAIN);
}

static void copy_text(struct document *document, struct document_line line, size_t offset,
                      size_t length, unsigned style)
{
    for (size_t end = offset + length; offset < end;) {
        struct document_span run = document_run_at(&line, offset, end);
        document_append(document, line.text + offset, run.length, run.style | style);
        offset += run.length;
    }
}

/* Writes a cell's next row, from the column *x of the screen, which it moves on. */
static void write_piece(const struct grid *grid, const struct columns *columns,
                        const struct grid_cell *cell, struct place *place, size_t *x,
                        struct document *document)
{
    struct document_line line = document_line_at(grid->content, cell->first_line + place->line);
    size_t width = spanned(columns->width, cell->column, cell->span);
    const char *text = line.text + place->offset;
    size_t taken = text_wrap(text, line.length - place->offset, width);
    size_t length = taken;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    size_t used = text_width(text, length);
    size_t start = spanned(columns->width, 0, cell->column);
    start += (start > 0 ? GUTTER : 0) + (cell->right && used < width ? width - used : 0);
    pad(document, start > *x ? start - *x : 0);
    bool heads = grid->has_header && cell->row == grid->cells->row;
    copy_text(document, line, place->offset, length, heads ? DOCUMENT_BOLD : DOCUMENT_PLAIN);
    *x = MAX(start, *x) + used;
    place->offset += taken;
    if (place->offset == line.length)
        *place = (struct place){place->line + 1, 0};
}

static void write_row(const struct grid *grid, const struct columns *columns,
                      const struct grid_cell *cells, size_t count, struct flow *flow)
{
    struct place places[GRID_COLUMNS_MAX] = {{0}};
    for (bool more = true; more;) {
        more = false;
        flow_begin_line(flow, 0);
        for (size_t i = 0, x = 0; i < count; i++) {
            if (places[i].line < cells[i].line_count)
                write_piece(grid, columns, &cells[i], &places[i], &x, flow->document);
            more |= places[i].line < cells[i].line_count;
        }
    }
}

static bool takes_several_lines(const struct grid *grid, const struct columns *columns,
                                const struct grid_cell *cells, size_t count)
{
    for (const struct grid_cell *cell = cells; cell < cells + count; cell++) {
        struct document_line line = document_line_at(grid->content, cell->first_line);
        if (cell->line_count > 1 ||
            text_width(line.text, line.length) > spanned(columns->width, cell->column, cell->span))
            return true;
    }
    return false;
}

static void write_rule(const struct columns *columns, struct flow *flow)
{
    flow_begin_line(flow, 0);
    for (size_t i = 0, gutter = 0; i < columns->count; i++) {
        if (columns->width[i] == 0)
            continue;
        pad(flow->document, gutter);
        for (size_t x = 0; x < columns->width[i]; x++)
            document_append(flow->document, "─", strlen("─"), DOCUMENT_FAINT);
        gutter = GUTTER;
    }
}

/* A cell as lines of its own, after the name of its column if it has one. */
static void write_field(const struct grid *grid, const struct grid_cell *name,
                        const struct grid_cell *cell, struct flow *flow)
{
    for (size_t i = 0; i < cell->line_count; i++) {
        flow_begin_line(flow, name ? GUTTER : 0);
        if (name && i == 0) {
            struct document_line title = document_line_at(grid->content, name->first_line);
            copy_text(flow->document, title, 0,
                      text_fit(title.text, title.length, LONGEST_FIELD_NAME, NULL), DOCUMENT_BOLD);
            document_append(flow->document, ": ", 2, DOCUMENT_PLAIN);
        } else if (name) {
            pad(flow->document, GUTTER);
        }
        struct document_line line = document_line_at(grid->content, cell->first_line + i);
        copy_text(flow->document, line, 0, line.length, DOCUMENT_PLAIN);
    }
}

static void write_fields(const struct grid *grid, struct flow *flow)
{
    const struct grid_cell *names[GRID_COLUMNS_MAX] = {NULL};
    size_t first = grid->has_header && row_length(grid, 0) < grid->count ? row_length(grid, 0) : 0;
    for (const struct grid_cell *name = grid->cells; name < grid->cells + first; name++)
        for (size_t i = 0; i < name->span; i++)
            names[name->column + i] = name;
    for (size_t i = first; i < grid->count; i++) {
        const struct grid_cell *cell = &grid->cells[i];
        if (i > first && cell->row != cell[-1].row)
            flow_break(flow, FLOW_GAP);
        write_field(grid, cell->span > 1 ? NULL : names[cell->column], cell, flow);
    }
}

void grid_write(const struct grid *grid, size_t width, struct flow *flow)
{
    struct columns columns = {0};
    if (!fit_columns(grid, width, &columns)) {
        write_fields(grid, flow);
        return;
    }
    size_t head = grid->has_header ? row_length(grid, 0) : 0;
    for (size_t first = 0, count; first < grid->count; first += count) {
        count = row_length(grid, first);
        /* Without space around it, a tall row could not be told from several. */
        bool apart = head > 0 && takes_several_lines(grid, &columns, grid->cells + first, count);
        if (apart && first > head)
            flow_break(flow, FLOW_GAP);
        if (is_banner(grid, &grid->cells[first]))
            write_field(grid, NULL, &grid->cells[first], flow);
        else
            write_row(grid, &columns, grid->cells + first, count, flow);
        if (first < head)
            write_rule(&columns, flow);
        else if (apart)
            flow_break(flow, FLOW_GAP);
    }
}
