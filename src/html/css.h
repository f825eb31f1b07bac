/* What CSS says that matters to text. */
#ifndef HTML_CSS_H
#define HTML_CSS_H

#include <stdint.h>

enum css_trait {
    /* Inherited. */
    CSS_BOLD = 1 << 0,
    CSS_ITALIC = 1 << 1,
    CSS_PREFORMATTED = 1 << 2,
    CSS_TINY = 1 << 3, /* too small to read */
    CSS_LARGE = 1 << 4,
    CSS_RIGHT = 1 << 5,
    CSS_NO_BULLET = 1 << 6,
    CSS_CODE = 1 << 7,
    CSS_UNDERLINE = 1 << 8,
    CSS_WINGDINGS = 1 << 9,
    CSS_INHERITED = (1 << 10) - 1,

    CSS_HIDDEN = 1 << 10,
    CSS_INVISIBLE = 1 << 11,
    CSS_TRANSPARENT = 1 << 12,
    CSS_OFF_SCREEN = 1 << 13,
    CSS_NO_HEIGHT = 1 << 14,
    CSS_NO_WIDTH = 1 << 15,
    CSS_CLIPPED = 1 << 16,

    CSS_BLOCK = 1 << 17,
    CSS_INLINE_BLOCK = 1 << 18,
    CSS_MARGIN_ABOVE = 1 << 19, /* these four: about half a line or more */
    CSS_MARGIN_BELOW = 1 << 20,
    CSS_PADDING_ABOVE = 1 << 21,
    CSS_PADDING_BELOW = 1 << 22,
    CSS_TALL = 1 << 23,
    CSS_RULE_ABOVE = 1 << 24,
    CSS_STRUCK = 1 << 25,
    CSS_WORD_BULLET = 1 << 26, /* Word writes lists as paragraphs, and marks the bullet */
    CSS_WORD_SUBLIST = 1 << 27
};

/* Each member is a mask of css_trait. */
struct css_style {
    uint32_t declared;
    uint32_t on;
    uint32_t important;
};

struct css_sheet;

/* Reads declarations, as in a style attribute. */
struct css_style css_parse_style(const char *text);

/* Lets later override style, except in what is important. */
void css_cascade(struct css_style *style, struct css_style later);

struct css_sheet *css_sheet_new(void);
void css_sheet_free(struct css_sheet *sheet);

/* Keeps the rules for "tag", ".class", "tag.class" and "#id" that hold on any screen. */
void css_sheet_add(struct css_sheet *sheet, const char *text);

/* classes and id may be NULL. */
struct css_style css_sheet_match(const struct css_sheet *sheet, const char *tag,
                                 const char *classes, const char *id);

#endif
