#include "html/parser.h"

#include <string.h>

#include "html/confine.h"
#include "html/html.h"

/* The child sends records: one of these, a tag or attribute, and a string with its NUL. */
enum record {
    RECORD_OPEN = 1,
    RECORD_ATTRIBUTE,
    RECORD_TEXT,
    RECORD_CLOSE
};

struct source {
    const char *html;
    size_t length;
};

static void send_record(struct confinement *out, enum record record, unsigned code,
                        const char *text)
{
    confine_write(out, (unsigned char[]){(unsigned char)record, (unsigned char)code}, 2);
    confine_write(out, text, strlen(text) + 1);
}

static void send_element(struct confinement *out, const GumboElement *element)
{
    send_record(out, RECORD_OPEN, element->tag, "");
    for (unsigned i = 0; i < element->attributes.length; i++) {
        const GumboAttribute *attribute = element->attributes.data[i];
        enum html_attribute which = html_attribute_named(attribute->name, strlen(attribute->name));
        if (which != HTML_ATTRIBUTE_COUNT)
            send_record(out, RECORD_ATTRIBUTE, which, attribute->value);
    }
}

/* Keeps its own stack: the tree may be a million levels deep. */
static void send_tree(struct confinement *out, const GumboElement *root)
{
    struct level {
        struct level *above;
        const GumboElement *element;
        unsigned next;
    } top = {NULL, root, 0};
    for (struct level *level = &top; level != &top || top.next < root->children.length;) {
        if (level->next == level->element->children.length) {
            send_record(out, RECORD_CLOSE, 0, "");
            struct level *done = level;
            level = level->above;
            confine_release(out, done);
            continue;
        }
        const GumboNode *node = level->element->children.data[level->next++];
        if (node->type == GUMBO_NODE_ELEMENT) {
            send_element(out, &node->v.element);
            struct level *below = confine_allocate(out, sizeof *below);
            *below = (struct level){level, &node->v.element, 0};
            level = below;
        } else if (node->type == GUMBO_NODE_TEXT || node->type == GUMBO_NODE_WHITESPACE) {
            send_record(out, RECORD_TEXT, 0, node->v.text.text);
        }
    }
}

static void parse_confined(struct confinement *confinement, const void *input)
{
    const struct source *source = input;
    GumboOptions options = kGumboDefaultOptions;
    options.allocator = confine_allocate;
    options.deallocator = confine_release;
    options.userdata = confinement;
    /* Each recorded error copies the stack of open elements. */
    options.max_errors = 0;
    const GumboOutput *output = gumbo_parse_with_options(&options, source->html, source->length);
    send_tree(confinement, &output->root->v.element);
}

static struct html_tree *read_records(const GString *records)
{
    struct html_tree *tree = html_tree_new();
    for (size_t at = 0; at + 2 < records->len;) {
        unsigned code = (unsigned char)records->str[at + 1];
        const char *text = records->str + at + 2;
        size_t length = strlen(text);
        if (records->str[at] == RECORD_OPEN)
            html_tree_open(tree, MIN(code, GUMBO_TAG_UNKNOWN));
        else if (records->str[at] == RECORD_ATTRIBUTE)
            html_tree_add_attribute(tree, code, text);
        else if (records->str[at] == RECORD_TEXT)
            html_tree_add_text(tree, text, length);
        else
            html_tree_close(tree);
        at += length + 3;
    }
    return tree;
}

struct html_tree *html_parse(const char *html, size_t length, const atomic_bool *cancel)
{
    const struct confine_limits limits = {.memory = HTML_MEMORY_MAX,
                                          .output = (size_t)HTML_SIZE_MAX * 3,
                                          .seconds = HTML_SECONDS_MAX,
                                          .cancel = cancel};
    g_autoptr(GString) records =
        confine_run(parse_confined, &(struct source){html, length}, &limits);
    return records ? read_records(records) : NULL;
}
