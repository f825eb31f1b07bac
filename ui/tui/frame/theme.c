#include "tui/frame/theme.h"

#include <string.h>

#include "base/i18n.h"
#include "config/config.h"
#include "config/nearest.h"

/*
 * In the order of enum style. The background is unknown, so text on it has a middle brightness,
 * which reads on black and on white, and whatever sets a background sets its text colour too.
 */
static const struct theme_element elements[THEME_ELEMENTS] = {
    {"sender", {"", "", "32"}, "the sender or recipient in the list"},
    {"date", {"", "", "244"}, "the date in the list"},
    {"size", {"", "", "244"}, "the size in the list"},
    {"unread", {"bold", "bold", "bold"}, "an unread message"},
    {"faint", {"", "", "244"}, "text of second rank"},
    {"rule", {"", "", "244"}, "lines and trees"},
    {"gauge", {"", "cyan", "32"}, "the bars that compare sizes"},
    {"key", {"bold", "bold", "bold 32"}, "a key in the hints and the help"},
    {"prompt", {"bold", "bold", "bold"}, "a question"},
    {"quote1", {"", "green", "29"}, "quoted text"},
    {"quote2", {"", "magenta", "133"}, "text quoted twice"},
    {"quote3", {"", "cyan", "130"}, "text quoted three times"},
    {"signature", {"", "cyan", "244"}, "a signature"},
    {"header-name", {"bold", "bold", "32"}, "the name of a header"},
    {"heading", {"bold", "bold", "bold"}, "a heading"},
    {"bold", {"bold", "bold", "bold"}, "strong text in a message"},
    {"italic", {"italic", "italic", "italic"}, "emphasised text in a message"},
    {"underline", {"underline", "underline", "underline"}, "underlined text in a message"},
    {"code", {"", "cyan", "30"}, "code in a message"},
    {"link", {"underline", "underline", "underline 32"}, "a link"},
    {"notice", {"bold", "magenta", "133"}, "popview's own words inside a message"},
    {"success", {"", "green", "28"}, "news of something that worked"},
    {"warning", {"bold", "bold magenta", "166"}, "a warning"},
    {"error", {"bold", "bold red", "bold 196"}, "an error"},
    {"marked", {"", "red", "167"}, "a message that is marked for deletion"},
    {"title", {"reverse", "white on blue", "253 on 238"}, "the bar at the top"},
    {"status", {"reverse", "white on blue", "253 on 238"}, "the bar at the bottom"},
    {"cursor", {"reverse", "black on cyan", "231 on 25"}, "the selected row"},
    {"alert", {"bold", "bold white on red", "231 on 124"}, "what stands out on a bar"},
    {"match", {"reverse", "black on yellow", "16 on 221"}, "what a search found"},
};

enum {
    BASIC_COLOURS = 8,
    BRIGHT_COLOURS = 16
};

static const char *const colour_names[BASIC_COLOURS] = {"black", "red",     "green", "yellow",
                                                        "blue",  "magenta", "cyan",  "white"};
/* In the order of enum look_attribute. */
static const char *const attribute_names[] = {"bold", "dim", "italic", "underline", "reverse"};

const struct theme_element *theme_element(unsigned index)
{
    return &elements[index];
}

static int parse_colour(const char *word)
{
    if (strcmp(word, "default") == 0)
        return LOOK_DEFAULT;
    int brightness = 0;
    if (g_str_has_prefix(word, "bright")) {
        word += strlen("bright") + (word[strlen("bright")] == '-');
        brightness = BASIC_COLOURS;
    }
    for (int i = 0; i < BASIC_COLOURS; i++)
        if (strcmp(word, colour_names[i]) == 0)
            return i + brightness;
    guint64 number;
    if (!brightness && g_ascii_string_to_unsigned(word, 10, 0, 255, &number, NULL))
        return (int)number;
    return LOOK_UNSET;
}

static unsigned parse_attribute(const char *word)
{
    for (unsigned i = 0; i < G_N_ELEMENTS(attribute_names); i++)
        if (strcmp(word, attribute_names[i]) == 0)
            return 1U << i;
    return 0;
}

/* Returns NULL, or the word that is out of place, which the caller frees. */
static char *parse_look(const char *text, struct look *look)
{
    *look = (struct look){LOOK_UNSET, LOOK_UNSET, 0};
    g_autofree char *lower = g_ascii_strdown(text, -1);
    g_auto(GStrv) words = g_strsplit_set(lower, " \t", -1);
    int *colour = &look->foreground;
    for (char **word = words; *word; word++) {
        if (!**word || strcmp(*word, "none") == 0)
            continue;
        if (strcmp(*word, "on") == 0)
            colour = &look->background;
        else if (parse_attribute(*word))
            look->attributes |= parse_attribute(*word);
        else if (*colour != LOOK_UNSET || parse_colour(*word) == LOOK_UNSET)
            return g_strdup(*word);
        else
            *colour = parse_colour(*word);
    }
    return colour == &look->background && *colour == LOOK_UNSET ? g_strdup("on") : NULL;
}

static int without_brightness(int colour)
{
    return colour >= BASIC_COLOURS ? colour - BASIC_COLOURS : colour;
}

/* Where the terminal lacks the colours that were asked for, the default keeps things apart. */
static void override(struct theme *theme, size_t element, struct look look)
{
    theme->looks[PALETTE_256][element] = look;
    if (look.foreground < BRIGHT_COLOURS && look.background < BRIGHT_COLOURS)
        theme->looks[PALETTE_8][element] =
            (struct look){without_brightness(look.foreground), without_brightness(look.background),
                          look.attributes};
    if (look.foreground == LOOK_UNSET && look.background == LOOK_UNSET)
        theme->looks[PALETTE_NONE][element] = look;
}

static bool apply_entry(struct theme *theme, const struct config_entry *entry, GError **error)
{
    struct look look;
    g_autofree char *mistake = parse_look(entry->value, &look);
    struct nearest nearest = {.word = entry->name};
    for (size_t i = 0; i < THEME_ELEMENTS; i++) {
        nearest_offer(&nearest, elements[i].name);
        if (strcmp(entry->name, elements[i].name) != 0)
            continue;
        if (mistake)
            return config_entry_fail(entry, error,
                                     _("'%s' does not fit in a style. Write one such as 'bold "
                                       "white on blue'; colors are names or numbers up to 255."),
                                     mistake);
        override(theme, i, look);
        return true;
    }
    if (nearest.best)
        return config_entry_fail(entry, error, _("There is no element '%s'. Did you mean '%s'?"),
                                 entry->name, nearest.best);
    return config_entry_fail(entry, error,
                             _("There is no element '%s'. popviewrc(5) lists what can be colored."),
                             entry->name);
}

bool theme_load(struct theme *theme, const GArray *entries, GError **error)
{
    for (size_t palette = 0; palette < PALETTE_COUNT; palette++)
        for (size_t i = 0; i < THEME_ELEMENTS; i++)
            g_free(parse_look(elements[i].defaults[palette], &theme->looks[palette][i]));
    for (guint i = 0; i < entries->len; i++)
        if (!apply_entry(theme, &g_array_index(entries, struct config_entry, i), error))
            return false;
    return true;
}

struct look theme_look(const struct theme *theme, enum theme_palette palette, unsigned style)
{
    struct look sum = {LOOK_DEFAULT, LOOK_DEFAULT, 0};
    for (size_t i = 0; style; i++, style >>= 1) {
        const struct look *look = &theme->looks[palette][i];
        if (!(style & 1))
            continue;
        sum.attributes |= look->attributes;
        if (look->foreground != LOOK_UNSET)
            sum.foreground = look->foreground;
        if (look->background != LOOK_UNSET)
            sum.background = look->background;
    }
    return sum;
}
