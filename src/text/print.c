#include "text/print.h"

#include "base/i18n.h"
#include "text/layout.h"
#include "text/links.h"
#include "text/locale.h"

char *document_to_text(const struct document *document, size_t width)
{
    struct layout *layout = layout_new(document, width);
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < layout_row_count(layout); i++)
        layout_append_row(layout, i, text);
    layout_free(layout);
    return g_string_free(text, false);
}

char *document_list_links(const struct document *document)
{
    GString *list = g_string_new(NULL);
    for (size_t i = 0; i < document_link_count(document); i++) {
        const struct document_link *link = document_link_at(document, i);
        if (link_is_spelled_out(link->target, link->text))
            continue;
        if (list->len == 0)
            g_string_append_printf(list, "\n%s\n", _("Links:"));
        g_string_append_printf(list, "[%zu] %s\n", i + 1, link->target);
        g_autofree char *warning = link_warning(link->target, link->text);
        if (warning)
            g_string_append_printf(list, "    %s\n", warning);
    }
    return g_string_free(list, false);
}

void document_print(const struct document *document, size_t width, FILE *stream)
{
    struct layout *layout = layout_new(document, width);
    g_autoptr(GString) row = g_string_new(NULL);
    for (size_t i = 0; i < layout_row_count(layout) && !ferror(stream); i++) {
        layout_append_row(layout, i, g_string_truncate(row, 0));
        text_put(stream, row->str);
    }
    layout_free(layout);
    g_autofree char *links = document_list_links(document);
    text_put(stream, links);
}
