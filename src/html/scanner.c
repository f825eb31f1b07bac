#include "html/scanner.h"

#include <string.h>

#include "html/entities.h"

enum {
    LONGEST_TAG = 16,
    LONGEST_REFERENCE = 10,
    SEARCH_LEVELS = 32 /* how far up a tag looks for an element to close */
};

struct scanner {
    const char *at;
    const char *end;
    struct html_tree *tree;
    GString *decoded;
};

static bool looking_at(const struct scanner *scanner, const char *word)
{
    size_t length = strlen(word);
    return (size_t)(scanner->end - scanner->at) >= length &&
           g_ascii_strncasecmp(scanner->at, word, length) == 0;
}

/* These two stop at the end of the input, and return how many bytes they passed. */
static size_t skip_to(struct scanner *scanner, const char *word)
{
    const char *start = scanner->at;
    while (scanner->at < scanner->end && (*scanner->at != *word || !looking_at(scanner, word)))
        scanner->at++;
    return (size_t)(scanner->at - start);
}

static size_t skip_word(struct scanner *scanner, const char *stops)
{
    const char *start = scanner->at;
    while (scanner->at < scanner->end && !g_ascii_isspace(*scanner->at) &&
           !(*scanner->at && strchr(stops, *scanner->at)))
        scanner->at++;
    return (size_t)(scanner->at - start);
}

static void skip_spaces(struct scanner *scanner)
{
    while (scanner->at < scanner->end && g_ascii_isspace(*scanner->at))
        scanner->at++;
}

static bool take(struct scanner *scanner, const char *word)
{
    bool found = looking_at(scanner, word);
    if (found)
        scanner->at += strlen(word);
    return found;
}

static void skip_past(struct scanner *scanner, const char *word)
{
    skip_to(scanner, word);
    take(scanner, word);
}

static GumboTag read_tag_name(struct scanner *scanner)
{
    const char *name = scanner->at;
    size_t length = skip_word(scanner, "/>");
    /* gumbo indexes a table by the bytes, which must therefore be ASCII. */
    for (size_t i = 0; i < length; i++)
        if (i == LONGEST_TAG || !g_ascii_isalnum(name[i]))
            return GUMBO_TAG_UNKNOWN;
    return length > 0 ? gumbo_tagn_enum(name, (unsigned)length) : GUMBO_TAG_UNKNOWN;
}

static void read_attribute(struct scanner *scanner)
{
    const char *name = scanner->at;
    enum html_attribute which = html_attribute_named(name, skip_word(scanner, "=/>"));
    const char *value = "";
    size_t length = 0;
    skip_spaces(scanner);
    if (take(scanner, "=")) {
        skip_spaces(scanner);
        const char *quote = take(scanner, "\"") ? "\"" : take(scanner, "'") ? "'" : NULL;
        value = scanner->at;
        length = quote ? skip_to(scanner, quote) : skip_word(scanner, ">");
        if (quote)
            take(scanner, quote);
    }
    if (which != HTML_ATTRIBUTE_COUNT) {
        html_decode_entities(scanner->decoded, value, length);
        html_tree_add_attribute(scanner->tree, which, scanner->decoded->str);
    }
}

/* Returns whether the tag closes itself. */
static bool read_attributes(struct scanner *scanner)
{
    for (;;) {
        skip_spaces(scanner);
        if (take(scanner, "/>"))
            return true;
        if (scanner->at == scanner->end || take(scanner, ">"))
            return false;
        if (!take(scanner, "/"))
            read_attribute(scanner);
    }
}

static bool is_void(GumboTag tag)
{
    static const GumboTag tags[] = {GUMBO_TAG_AREA, GUMBO_TAG_BASE,   GUMBO_TAG_BR,
                                    GUMBO_TAG_COL,  GUMBO_TAG_EMBED,  GUMBO_TAG_HR,
                                    GUMBO_TAG_IMG,  GUMBO_TAG_INPUT,  GUMBO_TAG_LINK,
                                    GUMBO_TAG_META, GUMBO_TAG_SOURCE, GUMBO_TAG_WBR};
    for (size_t i = 0; i < G_N_ELEMENTS(tags); i++)
        if (tags[i] == tag)
            return true;
    return false;
}

/* Closes the nearest open element of either tag, unless a table or a fence is nearer. */
static void close_nearest(struct html_tree *tree, GumboTag one, GumboTag other, bool lists_fence)
{
    for (size_t level = 0; level < SEARCH_LEVELS; level++) {
        GumboTag open = html_tree_open_tag(tree, level);
        if (open == one || open == other) {
            for (size_t i = 0; i <= level; i++)
                html_tree_close(tree);
            return;
        }
        if (open == HTML_TEXT || open == GUMBO_TAG_TABLE ||
            (lists_fence && (open == GUMBO_TAG_UL || open == GUMBO_TAG_OL)))
            return;
    }
}

static void close_implied(struct html_tree *tree, GumboTag tag)
{
    if (tag == GUMBO_TAG_TD || tag == GUMBO_TAG_TH)
        close_nearest(tree, GUMBO_TAG_TD, GUMBO_TAG_TH, false);
    else if (tag == GUMBO_TAG_DT || tag == GUMBO_TAG_DD)
        close_nearest(tree, GUMBO_TAG_DT, GUMBO_TAG_DD, true);
    else if (tag == GUMBO_TAG_TR || tag == GUMBO_TAG_LI || tag == GUMBO_TAG_P || tag == GUMBO_TAG_A)
        close_nearest(tree, tag, tag, tag == GUMBO_TAG_LI);
}

/* A title ends at any tag, so that one that is never closed cannot hide the body. */
static const char *end_of_source(GumboTag tag)
{
    if (tag == GUMBO_TAG_TITLE)
        return "<";
    return tag == GUMBO_TAG_STYLE ? "</style" : tag == GUMBO_TAG_SCRIPT ? "</script" : NULL;
}

static void read_start_tag(struct scanner *scanner)
{
    GumboTag tag = read_tag_name(scanner);
    close_implied(scanner->tree, tag);
    html_tree_open(scanner->tree, tag);
    bool empty = read_attributes(scanner) || is_void(tag);
    const char *source = scanner->at;
    if (!empty && end_of_source(tag))
        html_tree_add_text(scanner->tree, source, skip_to(scanner, end_of_source(tag)));
    if (empty || end_of_source(tag))
        html_tree_close(scanner->tree);
}

static void read_end_tag(struct scanner *scanner)
{
    GumboTag tag = read_tag_name(scanner);
    close_nearest(scanner->tree, tag, tag, false);
    skip_past(scanner, ">");
}

/* Leaves out a reference that the end of the input has cut: "&nb", but not the end of "AT&T". */
static size_t whole_length(const char *text, size_t length)
{
    size_t start = length;
    while (start > 0 && length - start < LONGEST_REFERENCE &&
           (g_ascii_islower(text[start - 1]) || g_ascii_isdigit(text[start - 1]) ||
            text[start - 1] == '#'))
        start--;
    return start > 0 && text[start - 1] == '&' ? start - 1 : length;
}

static void read_text(struct scanner *scanner)
{
    const char *text = scanner->at++;
    size_t length = 1 + skip_to(scanner, "<");
    if (scanner->at == scanner->end)
        length = whole_length(text, length);
    html_decode_entities(scanner->decoded, text, length);
    html_tree_add_text(scanner->tree, scanner->decoded->str, scanner->decoded->len);
}

static void read_next(struct scanner *scanner)
{
    if (*scanner->at != '<') {
        read_text(scanner);
    } else if (looking_at(scanner, "<!--")) {
        /* The dashes may also be those that end it: "<!-->". */
        scanner->at += strlen("<!");
        skip_past(scanner, "-->");
    } else if (take(scanner, "</")) {
        read_end_tag(scanner);
    } else if (take(scanner, "<!") || take(scanner, "<?") || scanner->at + 1 == scanner->end) {
        skip_past(scanner, ">");
    } else if (g_ascii_isalpha(scanner->at[1])) {
        scanner->at++;
        read_start_tag(scanner);
    } else {
        html_tree_add_text(scanner->tree, scanner->at++, 1);
    }
}

struct html_tree *html_scan(const char *html, size_t length)
{
    g_autoptr(GString) decoded = g_string_new(NULL);
    struct scanner scanner = {html, html + length, html_tree_new(), decoded};
    while (scanner.at < scanner.end)
        read_next(&scanner);
    return scanner.tree;
}
