/* How things look. The defaults suit dark and light backgrounds; [colors] overrides them. */
#ifndef TUI_FRAME_THEME_H
#define TUI_FRAME_THEME_H

#include <glib.h>
#include <stdbool.h>

/* A style is a mask of these. Attributes add up, and the colours of a later element win. */
enum style {
    STYLE_PLAIN = 0,

    STYLE_SENDER = 1 << 0,
    STYLE_DATE = 1 << 1,
    STYLE_SIZE = 1 << 2,
    STYLE_UNREAD = 1 << 3,
    STYLE_FAINT = 1 << 4, /* text of second rank */
    STYLE_RULE = 1 << 5,  /* lines and trees */
    STYLE_GAUGE = 1 << 6,
    STYLE_KEY = 1 << 7,
    STYLE_PROMPT = 1 << 8,

    STYLE_QUOTE1 = 1 << 9,
    STYLE_QUOTE2 = 1 << 10,
    STYLE_QUOTE3 = 1 << 11,
    STYLE_SIGNATURE = 1 << 12,
    STYLE_HEADER_NAME = 1 << 13,
    STYLE_HEADING = 1 << 14,
    STYLE_BOLD = 1 << 15,
    STYLE_ITALIC = 1 << 16,
    STYLE_UNDERLINE = 1 << 17,
    STYLE_CODE = 1 << 18,
    STYLE_LINK = 1 << 19,
    STYLE_NOTICE = 1 << 20, /* popview's own words inside a message */

    STYLE_SUCCESS = 1 << 21,
    STYLE_WARNING = 1 << 22,
    STYLE_ERROR = 1 << 23,
    STYLE_MARKED = 1 << 24,

    /* These bring a background. */
    STYLE_TITLE = 1 << 25,
    STYLE_STATUS = 1 << 26,
    STYLE_CURSOR = 1 << 27,
    STYLE_ALERT = 1 << 28, /* stands out on a bar */
    STYLE_MATCH = 1 << 29
};

#define THEME_ELEMENTS 30

enum theme_palette {
    PALETTE_NONE,
    PALETTE_8,
    PALETTE_256,
    PALETTE_COUNT
};

enum look_attribute {
    LOOK_BOLD = 1 << 0,
    LOOK_DIM = 1 << 1,
    LOOK_ITALIC = 1 << 2,
    LOOK_UNDERLINE = 1 << 3,
    LOOK_REVERSE = 1 << 4
};

#define LOOK_DEFAULT (-1) /* the terminal's own colour */
#define LOOK_UNSET (-2)

struct look {
    int foreground;
    int background;
    unsigned attributes;
};

struct theme_element {
    const char *name;
    const char *defaults[PALETTE_COUNT]; /* as [colors] would give them */
    const char *help;                    /* for the manual */
};

struct theme {
    struct look looks[PALETTE_COUNT][THEME_ELEMENTS];
};

/* The element that bit number index of a style stands for. */
const struct theme_element *theme_element(unsigned index);

/* The defaults, then entries, of struct config_entry. */
bool theme_load(struct theme *theme, const GArray *entries, GError **error);

/* No colour of the result is LOOK_UNSET. */
struct look theme_look(const struct theme *theme, enum theme_palette palette, unsigned style);

#endif
