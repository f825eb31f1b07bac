#include "html/survey.h"

#include <string.h>

#include "html/blank.h"

enum {
    PARAGRAPH = CSS_BLOCK | CSS_MARGIN_ABOVE | CSS_MARGIN_BELOW,
    LARGEST_PIXEL = 2, /* an image no larger is a tracker or a spacer */
    SMALLEST_SPACER = 8,
    LONGEST_JOINED_ROW = 120 /* in characters: the cells of a longer row get a line each */
};

/* What a browser's own style sheet says. */
static const uint32_t usual_traits[HTML_TEXT] = {
    [GUMBO_TAG_ADDRESS] = CSS_BLOCK,
    [GUMBO_TAG_ARTICLE] = PARAGRAPH,
    [GUMBO_TAG_ASIDE] = PARAGRAPH,
    [GUMBO_TAG_B] = CSS_BOLD,
    [GUMBO_TAG_BLOCKQUOTE] = PARAGRAPH,
    [GUMBO_TAG_BUTTON] = CSS_INLINE_BLOCK,
    [GUMBO_TAG_CAPTION] = CSS_BLOCK | CSS_BOLD,
    [GUMBO_TAG_CENTER] = CSS_BLOCK,
    [GUMBO_TAG_CITE] = CSS_ITALIC,
    [GUMBO_TAG_CODE] = CSS_CODE,
    [GUMBO_TAG_DATALIST] = CSS_HIDDEN,
    [GUMBO_TAG_DD] = CSS_BLOCK,
    [GUMBO_TAG_DEL] = CSS_STRUCK,
    [GUMBO_TAG_DETAILS] = CSS_BLOCK,
    [GUMBO_TAG_DIV] = CSS_BLOCK,
    [GUMBO_TAG_DL] = PARAGRAPH,
    [GUMBO_TAG_DT] = CSS_BLOCK | CSS_BOLD,
    [GUMBO_TAG_EM] = CSS_ITALIC,
    [GUMBO_TAG_FIELDSET] = PARAGRAPH,
    [GUMBO_TAG_FIGCAPTION] = CSS_BLOCK | CSS_ITALIC,
    [GUMBO_TAG_FIGURE] = PARAGRAPH,
    [GUMBO_TAG_FOOTER] = PARAGRAPH,
    [GUMBO_TAG_FORM] = CSS_BLOCK,
    [GUMBO_TAG_H1] = PARAGRAPH,
    [GUMBO_TAG_H2] = PARAGRAPH,
    [GUMBO_TAG_H3] = PARAGRAPH,
    [GUMBO_TAG_H4] = PARAGRAPH,
    [GUMBO_TAG_H5] = PARAGRAPH,
    [GUMBO_TAG_H6] = PARAGRAPH,
    [GUMBO_TAG_HEADER] = PARAGRAPH,
    [GUMBO_TAG_HR] = CSS_BLOCK | CSS_RULE_ABOVE,
    [GUMBO_TAG_I] = CSS_ITALIC,
    [GUMBO_TAG_INS] = CSS_UNDERLINE,
    [GUMBO_TAG_KBD] = CSS_CODE,
    [GUMBO_TAG_LEGEND] = CSS_BLOCK | CSS_BOLD,
    [GUMBO_TAG_LI] = CSS_BLOCK,
    [GUMBO_TAG_LISTING] = PARAGRAPH | CSS_PREFORMATTED,
    [GUMBO_TAG_MAIN] = CSS_BLOCK,
    [GUMBO_TAG_MARK] = CSS_BOLD,
    [GUMBO_TAG_NAV] = CSS_BLOCK,
    [GUMBO_TAG_OL] = PARAGRAPH,
    [GUMBO_TAG_OPTION] = CSS_INLINE_BLOCK,
    [GUMBO_TAG_P] = PARAGRAPH,
    [GUMBO_TAG_PLAINTEXT] = PARAGRAPH | CSS_PREFORMATTED,
    [GUMBO_TAG_PRE] = PARAGRAPH | CSS_PREFORMATTED,
    [GUMBO_TAG_RP] = CSS_HIDDEN,
    [GUMBO_TAG_S] = CSS_STRUCK,
    [GUMBO_TAG_SAMP] = CSS_CODE,
    [GUMBO_TAG_SECTION] = CSS_BLOCK,
    [GUMBO_TAG_STRIKE] = CSS_STRUCK,
    [GUMBO_TAG_STRONG] = CSS_BOLD,
    [GUMBO_TAG_SUMMARY] = CSS_BLOCK | CSS_BOLD,
    [GUMBO_TAG_TABLE] = CSS_BLOCK,
    [GUMBO_TAG_TD] = CSS_BLOCK,
    [GUMBO_TAG_TEXTAREA] = PARAGRAPH | CSS_PREFORMATTED,
    [GUMBO_TAG_TH] = CSS_BLOCK,
    [GUMBO_TAG_TR] = CSS_BLOCK,
    [GUMBO_TAG_TT] = CSS_CODE,
    [GUMBO_TAG_U] = CSS_UNDERLINE,
    [GUMBO_TAG_UL] = PARAGRAPH,
    [GUMBO_TAG_VAR] = CSS_ITALIC,
    [GUMBO_TAG_XMP] = PARAGRAPH | CSS_PREFORMATTED,
};

struct survey {
    const struct html_tree *tree;
    const struct css_sheet *sheet;
};

bool html_is_heading(const struct html_node *node)
{
    return node->tag >= GUMBO_TAG_H1 && node->tag <= GUMBO_TAG_H6;
}

/* Mail programs fill in the file's name, or a machine's guess, where the writer gave no text. */
static bool says_nothing(const char *alt)
{
    static const char *const words[] = {"image", "img", "spacer", "pixel", "icon", "divider", NULL};
    static const char *const endings[] = {".png", ".jpg", ".jpeg", ".gif", NULL};
    g_autofree char *text = g_strstrip(g_ascii_strdown(alt, -1));
    const char *dot = strrchr(text, '.');
    return g_strv_contains(words, text) || g_str_has_prefix(text, "cid:") ||
           strstr(text, "description automatically generated") ||
           g_str_has_suffix(text, "ai-generated content may be incorrect.") ||
           (dot && !strchr(text, ' ') && g_strv_contains(endings, dot));
}

const char *html_label(const struct html_tree *tree, const struct html_node *node)
{
    if (node->tag == GUMBO_TAG_IMG || node->tag == GUMBO_TAG_AREA) {
        const char *alt = html_attribute(tree, node, HTML_ALT);
        return alt && !says_nothing(alt) ? alt : NULL;
    }
    if (node->tag != GUMBO_TAG_INPUT || html_attribute_is(tree, node, HTML_TYPE, "hidden"))
        return NULL;
    if (html_attribute_is(tree, node, HTML_TYPE, "checkbox") ||
        html_attribute_is(tree, node, HTML_TYPE, "radio"))
        return html_attribute(tree, node, HTML_CHECKED) ? "x" : "_";
    return html_attribute(tree, node, HTML_VALUE);
}

/* No style sheet makes these text. */
static bool is_never_text(GumboTag tag)
{
    return tag == GUMBO_TAG_STYLE || tag == GUMBO_TAG_SCRIPT || tag == GUMBO_TAG_TITLE ||
           tag == GUMBO_TAG_TEMPLATE || tag == GUMBO_TAG_SVG || tag == GUMBO_TAG_IFRAME ||
           tag == GUMBO_TAG_NOEMBED || tag == GUMBO_TAG_NOFRAMES;
}

static bool is_unseen(GumboTag tag, uint32_t traits)
{
    bool flat = traits & (CSS_NO_HEIGHT | CSS_NO_WIDTH);
    return is_never_text(tag) || (flat && (tag == GUMBO_TAG_IMG || traits & CSS_CLIPPED)) ||
           traits & (CSS_HIDDEN | CSS_INVISIBLE | CSS_TRANSPARENT | CSS_OFF_SCREEN);
}

static uint32_t attribute_traits(const struct html_tree *tree, const struct html_node *node)
{
    unsigned height = html_attribute_number(tree, node, HTML_HEIGHT, SMALLEST_SPACER - 1);
    unsigned width = html_attribute_number(tree, node, HTML_WIDTH, G_MAXUINT);
    bool speck = node->tag == GUMBO_TAG_IMG && MIN(width, height) <= LARGEST_PIXEL;
    return (speck || html_attribute(tree, node, HTML_HIDDEN) ? CSS_HIDDEN : 0) |
           (height >= SMALLEST_SPACER ? CSS_TALL : 0) |
           (node->tag != GUMBO_TAG_TABLE && html_attribute_is(tree, node, HTML_ALIGN, "right")
                ? CSS_RIGHT
                : 0);
}

static uint32_t find_traits(const struct survey *survey, const struct html_node *node,
                            uint32_t inherited)
{
    const struct html_tree *tree = survey->tree;
    const char *classes = html_attribute(tree, node, HTML_CLASS);
    const char *own = html_attribute(tree, node, HTML_STYLE);
    /* Layouts zero the font around their columns, and a rule that we skip may restore it. */
    if (classes || node->tag == GUMBO_TAG_TABLE || node->tag == GUMBO_TAG_FONT)
        inherited &= ~(uint32_t)CSS_TINY;
    if (node->tag == GUMBO_TAG_TABLE)
        inherited &= ~(uint32_t)CSS_RIGHT;
    struct css_style style = {.on = inherited | usual_traits[node->tag] |
                                    attribute_traits(tree, node)};
    /* A quoted reply from Outlook has lost the sheet that says so. */
    if (node->tag == GUMBO_TAG_P && classes && strstr(classes, "Mso"))
        style.on &= ~(uint32_t)(CSS_MARGIN_ABOVE | CSS_MARGIN_BELOW);
    css_cascade(&style, css_sheet_match(survey->sheet, gumbo_normalized_tagname(node->tag), classes,
                                        html_attribute(tree, node, HTML_ID)));
    if (own)
        css_cascade(&style, css_parse_style(own));
    /* A page hidden as a whole waits for a script. */
    if (node->tag == GUMBO_TAG_HTML || node->tag == GUMBO_TAG_BODY)
        return style.on & CSS_INHERITED & ~(uint32_t)CSS_TINY;
    return is_unseen(node->tag, style.on) ? CSS_HIDDEN : style.on;
}

static bool is_section(const struct html_node *node)
{
    return html_is_heading(node) || node->tag == GUMBO_TAG_UL || node->tag == GUMBO_TAG_OL ||
           node->tag == GUMBO_TAG_BLOCKQUOTE || node->tag == GUMBO_TAG_PRE ||
           (node->tag == GUMBO_TAG_TABLE && node->has_lines);
}

static void sum_children(struct html_node *node)
{
    bool is_row = node->tag == GUMBO_TAG_TR;
    bool broken = false; /* a line has ended since the last text */
    size_t with_text = 0;
    for (const struct html_node *child = node + 1; child < html_after(node);
         child = html_after(child)) {
        bool breaks = !is_row && !(child->traits & CSS_HIDDEN) &&
                      (child->traits & CSS_BLOCK || child->tag == GUMBO_TAG_BR);
        if (child->weight > 0) {
            node->has_lines |= child->has_lines || (node->weight > 0 && (broken || breaks));
            with_text++;
        }
        broken = breaks || (broken && child->weight == 0);
        node->weight += child->weight;
        node->has_sections |= child->has_sections;
    }
    if (is_row && with_text > 1)
        node->has_lines |= node->has_sections || node->weight > LONGEST_JOINED_ROW;
    node->has_sections |= node->weight > 0 && is_section(node);
}

static void survey_node(const struct survey *survey, struct html_node *node, uint32_t inherited)
{
    if (node->tag == HTML_TEXT) {
        const char *text = html_text(survey->tree, node);
        node->traits = inherited & CSS_TINY ? CSS_HIDDEN : inherited;
        if (!(inherited & CSS_TINY))
            node->weight = (uint32_t)html_count_visible(text, node->length);
        return;
    }
    node->traits = find_traits(survey, node, inherited);
    if (node->traits & CSS_HIDDEN)
        return;
    for (uint32_t i = 1; i < node->size; i += node[i].size)
        survey_node(survey, node + i, node->traits & CSS_INHERITED);
    sum_children(node);
    const char *label = html_label(survey->tree, node);
    if (label)
        node->weight = (uint32_t)html_count_visible(label, strlen(label));
}

void html_survey(struct html_tree *tree)
{
    struct html_node *root = html_tree_root(tree);
    struct css_sheet *sheet = css_sheet_new();
    for (const struct html_node *node = root; node < html_after(root); node++) {
        if (node->tag != GUMBO_TAG_STYLE || node->size < 2 || node[1].tag != HTML_TEXT)
            continue;
        const char *media = html_attribute(tree, node, HTML_MEDIA);
        if (!media || !(strchr(media, '(') || strcasestr(media, "print")))
            css_sheet_add(sheet, html_text(tree, node + 1));
    }
    survey_node(&(struct survey){tree, sheet}, root, 0);
    css_sheet_free(sheet);
}

char *html_visible_text(const struct html_tree *tree, const struct html_node *node)
{
    GString *out = g_string_new(NULL);
    for (const struct html_node *end = node + node->size; node < end; node++) {
        if (node->tag != HTML_TEXT || node->weight == 0)
            continue;
        const char *text = html_text(tree, node);
        for (size_t at = 0, size; at < node->length; at += size)
            if (html_classify(text + at, node->length - at, &size) == HTML_VISIBLE)
                g_string_append_len(out, text + at, (gssize)size);
    }
    return g_string_free(out, false);
}
