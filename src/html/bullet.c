#include "html/bullet.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

enum {
    LETTERS = 26,
    LARGEST_ROMAN = 3999
};

static void append_roman(GString *out, unsigned number)
{
    static const struct {
        unsigned value;
        const char *letters;
    } numerals[] = {{1000, "m"}, {900, "cm"}, {500, "d"}, {400, "cd"}, {100, "c"},
                    {90, "xc"},  {50, "l"},   {40, "xl"}, {10, "x"},   {9, "ix"},
                    {5, "v"},    {4, "iv"},   {1, "i"}};
    for (size_t i = 0; i < G_N_ELEMENTS(numerals); i++)
        for (; number >= numerals[i].value; number -= numerals[i].value)
            g_string_append(out, numerals[i].letters);
}

char *html_number_item(const char *type, unsigned number)
{
    GString *out = g_string_new(NULL);
    int kind = type && number > 0 ? *type : '1';
    if (kind == 'a' || kind == 'A')
        for (; number > 0; number = (number - 1) / LETTERS)
            g_string_prepend_c(out, (char)('a' + (number - 1) % LETTERS));
    else if ((kind == 'i' || kind == 'I') && number <= LARGEST_ROMAN)
        append_roman(out, number);
    else
        g_string_printf(out, "%u", number);
    if (g_ascii_isupper(kind))
        g_string_ascii_up(out);
    return g_string_free(g_string_append_c(out, '.'), false);
}

const char *html_bullet(unsigned depth)
{
    return depth % 2 == 0 ? "•" : "◦";
}

const char *html_as_bullet(const char *text)
{
    static const char *const symbols[] = {"·", "§", "Ø", "ü", "\uf0b7", "\uf0a7", NULL};
    if (g_strv_contains(symbols, text) || strcmp(text, "o") == 0)
        return html_bullet(*text == 'o');
    if (!*text || !g_utf8_validate(text, -1, NULL))
        return NULL;
    bool is_sign = !*g_utf8_next_char(text) && !g_unichar_isalnum(g_utf8_get_char(text)) &&
                   g_unichar_type(g_utf8_get_char(text)) != G_UNICODE_CURRENCY_SYMBOL;
    bool is_number = g_ascii_isalnum(*text) && strchr(".)", text[strlen(text) - 1]);
    return is_sign || is_number ? text : NULL;
}

const char *html_wingding(const char *text)
{
    static const char *const pictures[][2] = {{"J", "☺"}, {"K", "😐"}, {"L", "☹"}, {"à", "→"},
                                              {"è", "→"}, {"ß", "←"}, {"ç", "←"}, {"ü", "✓"}};
    for (size_t i = 0; i < G_N_ELEMENTS(pictures); i++)
        if (strcmp(text, pictures[i][0]) == 0)
            return pictures[i][1];
    return NULL;
}
