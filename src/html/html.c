#include "html/html.h"

#include "base/i18n.h"
#include "html/parser.h"
#include "html/render.h"
#include "html/scanner.h"
#include "html/survey.h"
#include "text/print.h"

static bool has_image(const struct html_node *root)
{
    for (const struct html_node *node = root; node < html_after(root);) {
        if (node->tag == GUMBO_TAG_IMG && !(node->traits & CSS_HIDDEN))
            return true;
        node += node->traits & CSS_HIDDEN ? node->size : 1;
    }
    return false;
}

enum html_outcome html_render(struct document *document, const char *html, size_t length,
                              const struct html_options *options)
{
    struct html_tree *tree = NULL;
    enum html_outcome outcome = HTML_TOO_LARGE;
    if (length <= HTML_SIZE_MAX) {
        tree = html_parse(html, length, options->cancel);
        outcome = tree ? HTML_RENDERED : HTML_TOO_COMPLEX;
    }
    if (!tree && options->cancel && atomic_load(options->cancel))
        return outcome;
    if (tree)
        html_survey(tree);
    /* By the standard a <title/> swallows the rest, which its writer never meant. */
    if (!tree || html_tree_root(tree)->weight == 0) {
        html_tree_free(tree);
        tree = html_scan(html, length);
        html_survey(tree);
    }
    if (html_tree_root(tree)->weight == 0 && has_image(html_tree_root(tree)))
        document_add_line(document, DOCUMENT_NOTICE, _("This part has only images, and no text."));
    html_render_tree(tree, &(struct render_options){*options, .limit = SIZE_MAX}, document);
    html_tree_free(tree);
    return outcome;
}

char *html_strip(const char *html, size_t length, size_t limit)
{
    struct html_tree *tree = html_scan(html, length);
    struct document *document = document_new();
    html_survey(tree);
    html_render_tree(tree, &(struct render_options){.words_only = true, .limit = limit}, document);
    char *text = g_strchomp(document_to_text(document, 0));
    document_free(document);
    html_tree_free(tree);
    return text;
}
