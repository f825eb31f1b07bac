/*
 * filter := all { "or" all }
 * all    := { ["-"] ( "(" filter ")" | [field ":" ["="]] value ) }
 */
#include <string.h>

#include "base/i18n.h"
#include "inbox/filter_tree.h"
#include "support/failure.h"

enum {
    DEEPEST = 50
};

struct parser {
    const char *text;
    const char *next;
    int64_t now;
    unsigned depth;
    struct filter_span *mistake;
    GError **error;
};

void filter_free(struct filter *filter)
{
    if (!filter)
        return;
    if (filter->children)
        g_ptr_array_unref(filter->children);
    g_free(filter->text);
    g_free(filter);
}

static struct filter *add_child(struct filter *parent)
{
    if (!parent->children)
        parent->children = g_ptr_array_new_with_free_func((GDestroyNotify)filter_free);
    struct filter *child = g_new0(struct filter, 1);
    g_ptr_array_add(parent->children, child);
    return child;
}

static bool blame(struct parser *parser, const char *start, const char *end)
{
    if (parser->mistake)
        *parser->mistake =
            (struct filter_span){(size_t)(start - parser->text), (size_t)(end - start)};
    return false;
}

static bool refuse(struct parser *parser, const char *start, size_t length, const char *message)
{
    failure_set(parser->error, EX_USAGE, "%s", message);
    return blame(parser, start, start + length);
}

static bool is_space(const char *text)
{
    return g_unichar_isspace(g_utf8_get_char(text));
}

static bool ends_word(const char *text)
{
    return *text == '\0' || *text == '(' || *text == ')' || is_space(text);
}

static bool at_keyword(const struct parser *parser, const char *keyword)
{
    size_t length = strlen(keyword);
    return g_ascii_strncasecmp(parser->next, keyword, length) == 0 &&
           ends_word(parser->next + length);
}

static bool at_end_of_terms(struct parser *parser)
{
    while (is_space(parser->next))
        parser->next = g_utf8_next_char(parser->next);
    return *parser->next == '\0' || *parser->next == ')' || at_keyword(parser, "or");
}

/* A single quote opens only at the start of a value, so that "don't" needs no escape. */
static bool read_value(struct parser *parser, GString *value)
{
    const char *start = parser->next;
    const char *opening = NULL;
    for (; opening ? *parser->next != '\0' : !ends_word(parser->next);
         parser->next = g_utf8_next_char(parser->next)) {
        const char *at = parser->next;
        if (opening && *at == *opening) {
            opening = NULL;
        } else if (!opening && (*at == '"' || (*at == '\'' && at == start))) {
            opening = at;
        } else {
            if (opening && *at == '\\' && (at[1] == *opening || at[1] == '\\'))
                at = ++parser->next;
            g_string_append_len(value, at, g_utf8_next_char(at) - at);
        }
    }
    return !opening || refuse(parser, opening, 1, _("This quote is never closed."));
}

static bool parse_term(struct parser *parser, struct filter *term)
{
    const char *start = parser->next;
    size_t name_length = 0;
    while (g_ascii_isalpha(start[name_length]))
        name_length++;
    g_autofree char *field = NULL;
    if (name_length > 0 && start[name_length] == ':') {
        field = g_ascii_strdown(start, (gssize)name_length);
        term->exact = start[name_length + 1] == '=';
        parser->next += name_length + 1 + term->exact;
    }
    const char *value_start = parser->next;
    g_autoptr(GString) value = g_string_new(NULL);
    if (!read_value(parser, value))
        return false;
    bool field_is_wrong = false;
    if (filter_read_term(term, field, value->str, parser->now, &field_is_wrong, parser->error))
        return true;
    if (field_is_wrong || value_start == parser->next)
        return blame(parser, start, value_start);
    return blame(parser, value_start, parser->next);
}

static bool parse_any(struct parser *parser, struct filter *any);

static bool parse_group(struct parser *parser, struct filter *group)
{
    const char *opening = parser->next++;
    if (++parser->depth > DEEPEST)
        return refuse(parser, opening, 1, _("The parentheses are nested too deeply."));
    if (!parse_any(parser, group))
        return false;
    if (*parser->next != ')')
        return refuse(parser, opening, 1, _("This parenthesis is never closed."));
    parser->next++;
    parser->depth--;
    return !filter_is_empty(group) || refuse(parser, opening, (size_t)(parser->next - opening),
                                             _("There is nothing between these parentheses."));
}

static bool parse_all(struct parser *parser, struct filter *all)
{
    all->kind = FILTER_ALL_OF;
    while (!at_end_of_terms(parser)) {
        const char *start = parser->next;
        if (all->children && at_keyword(parser, "and")) {
            parser->next += strlen("and");
            if (at_end_of_terms(parser))
                return refuse(parser, start, strlen("and"), _("'and' needs a term on each side."));
        }
        struct filter *child = add_child(all);
        for (start = parser->next; *parser->next == '-'; parser->next++)
            child->negated = !child->negated;
        if (*parser->next != '(' && ends_word(parser->next))
            return refuse(parser, start, 1, _("Put what to leave out right after the '-'."));
        if (!(*parser->next == '(' ? parse_group(parser, child) : parse_term(parser, child)))
            return false;
    }
    return true;
}

static bool parse_any(struct parser *parser, struct filter *any)
{
    any->kind = FILTER_ANY_OF;
    for (const char *keyword = NULL;; parser->next += strlen("or")) {
        struct filter *all = add_child(any);
        if (!parse_all(parser, all))
            return false;
        bool more = at_keyword(parser, "or");
        if (more)
            keyword = parser->next;
        if (keyword && !all->children)
            return refuse(parser, keyword, strlen("or"), _("'or' needs a term on each side."));
        if (!more)
            return true;
    }
}

struct filter *filter_parse(const char *text, int64_t now, struct filter_span *mistake,
                            GError **error)
{
    struct parser parser = {text, text, now, 0, mistake, error};
    struct filter *filter = g_new0(struct filter, 1);
    const char *invalid;
    bool parsed = g_utf8_validate(text, -1, &invalid)
                      ? parse_any(&parser, filter)
                      : refuse(&parser, invalid, 1, _("The filter is not valid text."));
    if (parsed && *parser.next == ')')
        parsed = refuse(&parser, parser.next, 1, _("This parenthesis was never opened."));
    if (!parsed)
        g_clear_pointer(&filter, filter_free);
    return filter;
}

bool filter_is_empty(const struct filter *filter)
{
    return !((const struct filter *)filter->children->pdata[0])->children;
}

char *filter_quote(const char *value)
{
    if (*value && !strpbrk(value, " \t\n\v\f\r()\"'\\") && g_str_is_ascii(value))
        return g_strdup(value);
    GString *quoted = g_string_new("\"");
    for (; *value; value++) {
        if (*value == '"' || *value == '\\')
            g_string_append_c(quoted, '\\');
        g_string_append_c(quoted, *value);
    }
    return g_string_free(g_string_append_c(quoted, '"'), false);
}
