#include "mail/garble.h"

enum {
    SAMPLE_CHARACTERS = 2048
};

/* Controls, U+FFFD, private use, and the half-width stops that EUC-JP gives as Shift_JIS. */
static bool is_odd_anywhere(gunichar c)
{
    return c <= 0x9f || c == 0xfffd || (c >= 0xe000 && c <= 0xf8ff) || c == 0xff64 || c == 0xff65;
}

/* Signs that one charset has where another has letters. Apostrophes and dashes are not here. */
static bool is_odd_in_a_word(gunichar c)
{
    return (c >= 0x2550 && c <= 0x256c) || g_utf8_strchr("¡¢£¤¥¦¨©¬¯±²³¶¸¹¼½¾¿‚„†‡‰‹›˜", -1, c);
}

struct garble garble_measure(struct span text)
{
    struct garble garble = {0, 0};
    bool in_word = false;
    bool starts_small = false; /* capitals later in such a word are odd */
    size_t signs = 0;          /* they count if the word goes on */
    for (const char *at = text.data;
         at < text.data + text.length && garble.characters < SAMPLE_CHARACTERS;
         at = g_utf8_next_char(at)) {
        gunichar c = (unsigned char)*at < 0x80 ? (gunichar)*at : g_utf8_get_char(at);
        bool is_ascii = c < 0x80;
        garble.characters += !is_ascii;
        if (!is_ascii && is_odd_anywhere(c)) {
            garble.odd++;
        } else if (is_ascii ? g_ascii_isalpha(c) : g_unichar_isalpha(c)) {
            garble.odd += signs + (!is_ascii && starts_small && g_unichar_isupper(c));
            starts_small = in_word ? starts_small : g_unichar_islower(c);
            in_word = true;
            signs = 0;
        } else if (!is_ascii && is_odd_in_a_word(c)) {
            signs += in_word;
        } else {
            in_word = starts_small = false;
            signs = 0;
        }
    }
    return garble;
}
