/* Style sheets: rules by their selectors. */
#include <glib.h>
#include <stdbool.h>
#include <string.h>

#include "html/css.h"

enum {
    LONGEST_SELECTOR = 95
};

struct css_sheet {
    GHashTable *rules; /* from a selector in lower case to its struct css_style */
};

struct css_sheet *css_sheet_new(void)
{
    struct css_sheet *sheet = g_new(struct css_sheet, 1);
    sheet->rules = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return sheet;
}

void css_sheet_free(struct css_sheet *sheet)
{
    g_hash_table_unref(sheet->rules);
    g_free(sheet);
}

static char *without_comments(const char *text)
{
    GString *out = g_string_new(NULL);
    while (*text) {
        if (text[0] == '/' && text[1] == '*') {
            for (text += 2; *text && !(text[0] == '*' && text[1] == '/');)
                text++;
            text += *text ? 2 : 0;
        } else if (strncmp(text, "<!--", 4) == 0 || strncmp(text, "-->", 3) == 0) {
            text += *text == '<' ? 4 : 3;
        } else {
            g_string_append_c(out, g_ascii_tolower(*text++));
        }
    }
    return g_string_free(out, false);
}

static void add_rule(struct css_sheet *sheet, char *selectors, const char *declarations)
{
    struct css_style style = css_parse_style(declarations);
    for (char *selector; style.declared && (selector = strsep(&selectors, ","));) {
        g_strstrip(selector);
        if (strlen(selector) > LONGEST_SELECTOR || strpbrk(selector, " \t\r\n>+~:[*"))
            continue;
        struct css_style *known = g_hash_table_lookup(sheet->rules, selector);
        if (known)
            css_cascade(known, style);
        else
            g_hash_table_insert(sheet->rules, g_strdup(selector), g_memdup2(&style, sizeof style));
    }
}

/* The brace that ends a block, or the end of the text. */
static char *block_end(char *text)
{
    for (size_t depth = 1; *text; text++) {
        depth += *text == '{';
        if (*text == '}' && --depth == 0)
            break;
    }
    return text;
}

void css_sheet_add(struct css_sheet *sheet, const char *text)
{
    static const char *const unconditional[] = {"@media all", "@media screen", "@media only screen",
                                                NULL};
    g_autofree char *clean = without_comments(text);
    for (char *at = clean; *at;) {
        char *head = at;
        at += strcspn(at, "{};");
        bool opens = *at == '{';
        if (*at)
            *at++ = '\0';
        if (!opens || g_strv_contains(unconditional, g_strstrip(head)))
            continue;
        char *body = at;
        at = block_end(body);
        if (*at)
            *at++ = '\0';
        if (*head != '@')
            add_rule(sheet, head, body);
    }
}

/* Applies the rule for tag, sign and name put together, if there is one. */
static void apply(const struct css_sheet *sheet, struct css_style *style, const char *tag,
                  const char *sign, const char *name, size_t length)
{
    char selector[LONGEST_SELECTOR + 1];
    if (strlen(tag) + strlen(sign) + length > LONGEST_SELECTOR)
        return;
    char *end = stpcpy(stpcpy(selector, tag), sign);
    for (size_t i = 0; i < length; i++)
        *end++ = g_ascii_tolower(name[i]);
    *end = '\0';
    const struct css_style *rule = g_hash_table_lookup(sheet->rules, selector);
    if (rule)
        css_cascade(style, *rule);
}

static void apply_classes(const struct css_sheet *sheet, struct css_style *style, const char *tag,
                          const char *classes)
{
    while (*classes) {
        size_t length = strcspn(classes, " \t\r\n");
        apply(sheet, style, tag, ".", classes, length);
        classes += length + (classes[length] != '\0');
    }
}

struct css_style css_sheet_match(const struct css_sheet *sheet, const char *tag,
                                 const char *classes, const char *id)
{
    struct css_style style = {0};
    if (g_hash_table_size(sheet->rules) == 0)
        return style;
    if (*tag)
        apply(sheet, &style, tag, "", "", 0);
    if (classes) {
        apply_classes(sheet, &style, "", classes);
        apply_classes(sheet, &style, tag, classes);
    }
    if (id) {
        apply(sheet, &style, "", "#", id, strlen(id));
        apply(sheet, &style, tag, "#", id, strlen(id));
    }
    return style;
}
