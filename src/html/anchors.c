#include "html/anchors.h"

#include <string.h>

#include "text/links.h"

enum {
    LONGEST_BASE = 2048
};

struct anchors {
    const struct html_tree *tree;
    struct document *document;
    const char *base;
    GPtrArray *unlabelled;
};

struct anchors *anchors_new(const struct html_tree *tree, const struct html_node *root,
                            struct document *document)
{
    struct anchors *anchors = g_new(struct anchors, 1);
    *anchors = (struct anchors){tree, document, NULL, g_ptr_array_new_with_free_func(g_free)};
    for (const struct html_node *node = root; node < html_after(root) && !anchors->base; node++)
        if (node->tag == GUMBO_TAG_BASE)
            anchors->base = html_attribute(tree, node, HTML_HREF);
    if (anchors->base && strlen(anchors->base) > LONGEST_BASE)
        anchors->base = NULL;
    return anchors;
}

void anchors_finish(struct anchors *anchors)
{
    g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < document_link_count(anchors->document); i++)
        g_hash_table_add(listed, document_link_at(anchors->document, i)->target);
    for (guint i = 0; i < anchors->unlabelled->len; i++)
        if (!g_hash_table_contains(listed, anchors->unlabelled->pdata[i]))
            document_add_link(anchors->document, anchors->unlabelled->pdata[i], "");
    g_ptr_array_unref(anchors->unlabelled);
    g_free(anchors);
}

char *anchors_target(const struct anchors *anchors, const struct html_node *node)
{
    const char *href = html_attribute(anchors->tree, node, HTML_HREF);
    if (!href)
        return NULL;
    /* Browsers skip tabs and line ends anywhere in a URL. */
    g_auto(GStrv) pieces = g_strsplit_set(href, "\t\r\n", -1);
    g_autofree char *target = g_strstrip(g_strjoinv("", pieces));
    if (!*target || *target == '#' || g_ascii_strncasecmp(target, "cid:", 4) == 0)
        return NULL;
    char *resolved = NULL;
    if (anchors->base && !g_uri_peek_scheme(target))
        resolved = g_uri_resolve_relative(anchors->base, target, G_URI_FLAGS_ENCODED, NULL);
    return resolved ? resolved : g_steal_pointer(&target);
}

void anchors_add(struct anchors *anchors, const char *target, const char *text, struct flow *flow)
{
    if (!*text) {
        g_ptr_array_add(anchors->unlabelled, g_strdup(target));
        return;
    }
    flow_flush(flow);
    size_t number = document_add_link(anchors->document, target, text);
    if (link_is_spelled_out(target, text))
        return;
    g_autofree char *mark = g_strdup_printf("[%zu]", number);
    flow_attach(flow, mark, DOCUMENT_FAINT);
}
