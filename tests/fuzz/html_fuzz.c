/*
 * Any bytes as HTML and as plain text: the document must be safe, and its rows must cover it and
 * fit their width. The first byte picks the parser, the second the width.
 */
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "html/html.h"
#include "html/render.h"
#include "html/scanner.h"
#include "html/survey.h"
#include "text/layout.h"
#include "text/links.h"
#include "text/print.h"
#include "text/safe.h"
#include "text/width.h"

enum {
    WIDEST_CHARACTER = 2,
    WITH_GUMBO = 0xf8 /* and above: rarely, because each run costs a process */
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void require_safe(const char *text, size_t length, enum text_shape shape)
{
    g_autoptr(GString) safe = g_string_new(NULL);
    text_append_safe(safe, text, length, shape);
    require(safe->len == length && memcmp(safe->str, text, length) == 0);
}

static void check_row(struct layout_row row, size_t width)
{
    const char *text = row.line.text + row.offset;
    size_t length = row.length;
    require_safe(text, length, TEXT_ONE_LINE);
    while (length > 0 && text[length - 1] == ' ')
        length--;
    size_t used = text_width(text, length);
    require(width == 0 || used <= WIDEST_CHARACTER || 2 * row.quote + row.indent + used <= width);
    for (size_t at = row.offset, end = at + row.length; at < end;) {
        struct document_span run = document_run_at(&row.line, at, end);
        require(run.length > 0 && g_utf8_validate_len(row.line.text + at, run.length, NULL));
        at += run.length;
    }
}

static void check_search(struct document_line line)
{
    g_autofree char *text = g_strndup(line.text, line.length);
    g_autofree char *folded = text_fold(text);
    require(text_contains_folded(text, folded));
}

static void check_document(const struct document *document, size_t width)
{
    struct layout *layout = layout_new(document, width);
    size_t covered = 0;
    for (size_t i = 0; i < layout_row_count(layout); i++) {
        struct layout_row row = layout_row_at(layout, i);
        check_row(row, width);
        require(layout_find_row(layout, row.line_index, row.offset) == i);
        covered += row.length;
    }
    require(covered == document_size(document));
    layout_free(layout);
    if (document_line_count(document) > 0)
        check_search(document_line_at(document, 0));
    g_autofree char *links = document_list_links(document);
    require_safe(links, strlen(links), TEXT_LINES);
}

static void add_html(struct document *document, const char *html, bool with_gumbo, unsigned width)
{
    const struct html_options options = {.width = width};
    if (with_gumbo) {
        html_render(document, html, strlen(html), &options);
        return;
    }
    struct html_tree *tree = html_scan(html, strlen(html));
    html_survey(tree);
    html_render_tree(tree, &(struct render_options){options, .limit = SIZE_MAX}, document);
    html_tree_free(tree);
    g_autofree char *words = html_strip(html, strlen(html), width);
    require_safe(words, strlen(words), TEXT_LINES);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static bool ready;
    ready = ready || setlocale(LC_CTYPE, "C.UTF-8");
    require(ready);
    if (size < 2)
        return 0;
    const char *bytes = (const char *)data + 2;
    struct document *document = document_new();
    if (data[0] % 4 == 0) {
        document_add_plain(document, bytes, size - 2);
    } else {
        g_autofree char *html = g_utf8_make_valid(bytes, (gssize)size - 2);
        add_html(document, html, data[0] >= WITH_GUMBO, data[1]);
    }
    check_document(document, data[1]);
    document_free(document);
    return 0;
}
