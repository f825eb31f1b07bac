#include "tui/frame/key.h"

#include <glib.h>
#include <stdio.h>
#include <string.h>

/* The first name of a key is the one that is shown. */
static const struct {
    const char *name;
    key_code key;
} named_keys[] = {
    {"Enter", PRESS_ENTER},
    {"Return", PRESS_ENTER},
    {"Space", ' '},
    {"Tab", PRESS_TAB},
    {"Shift-Tab", PRESS_BACK_TAB},
    {"Esc", PRESS_ESCAPE},
    {"Escape", PRESS_ESCAPE},
    {"Backspace", PRESS_BACKSPACE},
    {"Up", PRESS_UP},
    {"Down", PRESS_DOWN},
    {"Left", PRESS_LEFT},
    {"Right", PRESS_RIGHT},
    {"Home", PRESS_HOME},
    {"End", PRESS_END},
    {"PgUp", PRESS_PAGE_UP},
    {"PageUp", PRESS_PAGE_UP},
    {"PgDn", PRESS_PAGE_DOWN},
    {"PageDown", PRESS_PAGE_DOWN},
    {"Insert", PRESS_INSERT},
    {"Delete", PRESS_DELETE},
    {"Del", PRESS_DELETE},
};

/* What follows prefix in name, or NULL if name does not go on after it. */
static const char *after_prefix(const char *name, const char *prefix)
{
    size_t length = strlen(prefix);
    return g_ascii_strncasecmp(name, prefix, length) == 0 && name[length] ? name + length : NULL;
}

static key_code parse_control(const char *letter)
{
    char upper = g_ascii_toupper(letter[0]);
    if (letter[1] || upper < 'A' || upper > '_')
        return PRESS_NONE;
    return key_from_character(PRESS_CTRL(upper));
}

static key_code parse_unshifted(const char *name)
{
    if (g_utf8_validate(name, -1, NULL) && g_utf8_strlen(name, -1) == 1)
        return key_is_text(g_utf8_get_char(name)) ? g_utf8_get_char(name) : PRESS_NONE;
    for (size_t i = 0; i < G_N_ELEMENTS(named_keys); i++)
        if (g_ascii_strcasecmp(name, named_keys[i].name) == 0)
            return named_keys[i].key;
    static const char *const control_prefixes[] = {"Ctrl-", "Ctrl+", "C-", "^"};
    for (size_t i = 0; i < G_N_ELEMENTS(control_prefixes); i++) {
        const char *letter = after_prefix(name, control_prefixes[i]);
        if (letter)
            return parse_control(letter);
    }
    const char *digits = after_prefix(name, "F");
    guint64 number;
    if (digits && g_ascii_string_to_unsigned(digits, 10, 1, 12, &number, NULL))
        return PRESS_F1 + (key_code)number - 1;
    return PRESS_NONE;
}

key_code key_parse(const char *name)
{
    static const char *const alt_prefixes[] = {"Alt-", "Alt+", "M-"};
    for (size_t i = 0; i < G_N_ELEMENTS(alt_prefixes); i++) {
        const char *rest = after_prefix(name, alt_prefixes[i]);
        if (!rest)
            continue;
        key_code key = parse_unshifted(rest);
        /* Esc [ and Esc O begin the sequences of other keys. */
        bool can_arrive = key > ' ' && key < PRESS_BACKSPACE && key != '[' && key != 'O';
        return can_arrive ? key | PRESS_ALT : PRESS_NONE;
    }
    return parse_unshifted(name);
}

struct key_name key_name(key_code key)
{
    struct key_name name = {""};
    for (size_t i = 0; i < G_N_ELEMENTS(named_keys); i++)
        if (named_keys[i].key == key) {
            g_strlcpy(name.text, named_keys[i].name, sizeof name.text);
            return name;
        }
    if (key & PRESS_ALT)
        snprintf(name.text, sizeof name.text, "Alt-%c", (char)key);
    else if (key >= PRESS_F1)
        snprintf(name.text, sizeof name.text, "F%u", key - PRESS_F1 + 1);
    else if (key < ' ')
        snprintf(name.text, sizeof name.text, "Ctrl-%c", (char)('@' + key));
    else
        g_unichar_to_utf8(key, name.text);
    return name;
}

key_code key_from_character(uint32_t character)
{
    if (character == '\n')
        return PRESS_ENTER;
    return character == '\b' ? PRESS_BACKSPACE : character;
}

key_code key_without_width(key_code key)
{
    enum {
        FULL_WIDTH_FIRST = 0xff01,
        FULL_WIDTH_LAST = 0xff5e
    };
    return key >= FULL_WIDTH_FIRST && key <= FULL_WIDTH_LAST ? key - FULL_WIDTH_FIRST + '!' : key;
}

bool key_is_text(key_code key)
{
    return key < PRESS_UP && g_unichar_validate(key) && !g_unichar_iscntrl(key);
}
