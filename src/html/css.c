#include "html/css.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

/* In pixels. */
enum {
    EM = 16,
    SPECK = 2,
    HALF_LINE = 8,
    HEADLINE = 20,
    FAR_AWAY = -999
};

enum {
    LONGEST_DECLARATION = 127
};

static void declare(struct css_style *style, uint32_t trait, bool on)
{
    style->declared |= trait;
    style->on = on ? style->on | trait : style->on & ~trait;
}

/* False for a keyword. A percentage is taken of a font's size. */
static bool read_pixels(const char *value, double *pixels)
{
    char *unit;
    *pixels = g_ascii_strtod(value, &unit);
    if (g_str_has_prefix(unit, "em") || g_str_has_prefix(unit, "rem"))
        *pixels *= EM;
    else if (g_str_has_prefix(unit, "pt"))
        *pixels *= 96.0 / 72;
    else if (g_str_has_prefix(unit, "in"))
        *pixels *= 96;
    else if (g_str_has_prefix(unit, "cm"))
        *pixels *= 96 / 2.54;
    else if (*unit == '%')
        *pixels *= EM / 100.0;
    return unit != value;
}

static bool is_at_least(const char *value, double least)
{
    double pixels;
    return read_pixels(value, &pixels) && pixels >= least;
}

static bool is_under(const char *value, double limit)
{
    double pixels;
    return read_pixels(value, &pixels) && pixels < limit;
}

static void read_display(struct css_style *style, const char *value)
{
    bool is_inline = g_str_has_prefix(value, "inline") || strcmp(value, "table-cell") == 0;
    declare(style, CSS_HIDDEN, strcmp(value, "none") == 0);
    declare(style, CSS_BLOCK, !is_inline);
    declare(style, CSS_INLINE_BLOCK, is_inline && strcmp(value, "inline") != 0);
}

/* Of up to four sides, the third is the bottom. */
static const char *bottom_side(const char *value)
{
    const char *at = value;
    for (int side = 0; side < 2; side++) {
        at += strcspn(at, " ");
        at += strspn(at, " ");
    }
    return *at ? at : value;
}

/* side is the rest of the property's name. */
static void read_spacing(struct css_style *style, const char *side, const char *value,
                         uint32_t above, uint32_t below)
{
    if (!*side || strcmp(side, "-top") == 0)
        declare(style, above, is_at_least(value, HALF_LINE));
    if (!*side || strcmp(side, "-bottom") == 0)
        declare(style, below, is_at_least(bottom_side(value), HALF_LINE));
}

static void read_size(struct css_style *style, const char *name, const char *value)
{
    if (strcmp(name, "font-size") == 0 && strcmp(value, "inherit") != 0) {
        declare(style, CSS_TINY, is_under(value, SPECK));
        declare(style, CSS_LARGE, is_at_least(value, HEADLINE));
    } else if (strcmp(name, "font") == 0) {
        declare(style, CSS_TINY, g_str_has_prefix(value, "0/") || g_str_has_prefix(value, "0px"));
    } else if (strcmp(name, "font-weight") == 0 && strcmp(value, "inherit") != 0) {
        declare(style, CSS_BOLD, g_str_has_prefix(value, "bold") || is_at_least(value, 600));
    } else if (strcmp(name, "height") == 0) {
        declare(style, CSS_NO_HEIGHT, is_under(value, SPECK));
        declare(style, CSS_TALL, is_at_least(value, HALF_LINE));
    } else if (strcmp(name, "max-height") == 0) {
        declare(style, CSS_NO_HEIGHT, is_under(value, SPECK));
    } else if (strcmp(name, "width") == 0 || strcmp(name, "max-width") == 0) {
        declare(style, CSS_NO_WIDTH, !strchr(value, '%') && is_under(value, SPECK));
    } else if (strcmp(name, "left") == 0 || strcmp(name, "top") == 0) {
        declare(style, CSS_OFF_SCREEN, is_under(value, FAR_AWAY + 1));
    } else if (strcmp(name, "opacity") == 0) {
        declare(style, CSS_TRANSPARENT, is_under(value, 0.01));
    } else if (g_str_has_prefix(name, "margin")) {
        read_spacing(style, name + strlen("margin"), value, CSS_MARGIN_ABOVE, CSS_MARGIN_BELOW);
    } else if (g_str_has_prefix(name, "padding")) {
        read_spacing(style, name + strlen("padding"), value, CSS_PADDING_ABOVE, CSS_PADDING_BELOW);
    }
}

static void read_property(struct css_style *style, const char *name, const char *value)
{
    static const struct {
        const char *name;
        const char *word; /* in the value, turns the trait on */
        uint32_t trait;
    } keywords[] = {
        {"border-top", "solid", CSS_RULE_ABOVE},
        {"font-family", "wingdings", CSS_WINGDINGS},
        {"font-style", "italic", CSS_ITALIC},
        {"list-style", "none", CSS_NO_BULLET},
        {"list-style-type", "none", CSS_NO_BULLET},
        {"mso-list", "ignore", CSS_WORD_BULLET},
        {"overflow", "hidden", CSS_CLIPPED},
        {"text-align", "right", CSS_RIGHT},
        {"text-decoration", "line-through", CSS_STRUCK},
        {"text-decoration", "underline", CSS_UNDERLINE},
        {"visibility", "hidden", CSS_INVISIBLE},
        {"white-space", "pre", CSS_PREFORMATTED},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++)
        if (strcmp(name, keywords[i].name) == 0)
            declare(style, keywords[i].trait, strstr(value, keywords[i].word));
    if (strcmp(name, "display") == 0)
        read_display(style, value);
    else if (strcmp(name, "float") == 0 && strcmp(value, "none") != 0)
        declare(style, CSS_INLINE_BLOCK, true);
    else if (strcmp(name, "mso-list") == 0)
        declare(style, CSS_WORD_SUBLIST, strstr(value, "level") && !strstr(value, "level1"));
    else
        read_size(style, name, value);
}

static struct css_style read_declaration(const char *text, size_t length)
{
    struct css_style style = {0};
    char name[LONGEST_DECLARATION + 1] = "";
    for (; length > 0 && g_ascii_isspace(*text); length--)
        text++;
    for (size_t i = 0; i < MIN(length, LONGEST_DECLARATION); i++)
        name[i] = g_ascii_tolower(text[i]);
    char *value = strchr(name, ':');
    if (!value)
        return style;
    *value++ = '\0';
    char *important = strchr(value, '!');
    if (important)
        *important = '\0';
    read_property(&style, g_strchomp(name), g_strstrip(value));
    style.important = important ? style.declared : 0;
    return style;
}

struct css_style css_parse_style(const char *text)
{
    struct css_style style = {0};
    while (*text) {
        size_t length = (size_t)(strchrnul(text, ';') - text);
        css_cascade(&style, read_declaration(text, length));
        text += length + (text[length] == ';');
    }
    return style;
}

void css_cascade(struct css_style *style, struct css_style later)
{
    uint32_t taken = later.declared & (~style->important | later.important);
    style->declared |= taken;
    style->on = (style->on & ~taken) | (later.on & taken);
    style->important |= later.important;
}
