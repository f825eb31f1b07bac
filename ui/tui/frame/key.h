/* Keys and their names. */
#ifndef TUI_FRAME_KEY_H
#define TUI_FRAME_KEY_H

#include <stdbool.h>
#include <stdint.h>

/* A code point or one of the values below, perhaps with PRESS_ALT added. */
typedef uint32_t key_code;

#define PRESS_CTRL(letter) ((key_code)(letter)&0x1f)

enum {
    PRESS_NONE = 0,
    PRESS_TAB = '\t',
    PRESS_ENTER = '\r',
    PRESS_ESCAPE = 0x1b,
    PRESS_BACKSPACE = 0x7f,

    PRESS_UP = 0x110000, /* the first that is no code point */
    PRESS_DOWN,
    PRESS_RIGHT,
    PRESS_LEFT,
    PRESS_HOME,
    PRESS_END,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_INSERT,
    PRESS_DELETE,
    PRESS_BACK_TAB,
    PRESS_F1,
    PRESS_F12 = PRESS_F1 + 11,
    PRESS_CLICK,
    PRESS_WHEEL_UP,
    PRESS_WHEEL_DOWN,

    PRESS_ALT = 1 << 24
};

struct key_name {
    char text[24];
};

/* Reads "d", "Enter", "Ctrl-G", "^G", "Alt-v" or "F5". PRESS_NONE if name is none of these. */
key_code key_parse(const char *name);
struct key_name key_name(key_code key);

/* The key that a control character stands for: terminals cannot tell Ctrl-J from Enter. */
key_code key_from_character(uint32_t character);

/* The ASCII key for a full-width form, as East Asian input methods type them; else key itself. */
key_code key_without_width(key_code key);

/* Whether it types a character. */
bool key_is_text(key_code key);

#endif
