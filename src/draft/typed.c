#include "draft/typed.h"

#include <string.h>

char *typed_to_utf8(const char *bytes, const struct charset *guess)
{
    if (g_utf8_validate(bytes, -1, NULL))
        return g_strdup(bytes);
    char *local = g_locale_to_utf8(bytes, -1, NULL, NULL, NULL);
    if (local)
        return local;
    const struct charset none = {""};
    const struct charset_hints hints = {.guessed = guess ? *guess : none};
    GString *text = g_string_new(NULL);
    charset_decode(text, span_of(bytes), none, &hints);
    return g_string_free(text, FALSE);
}

char *typed_trim(char *text)
{
    const char *start = text, *end = text;
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        if (!g_unichar_isspace(g_utf8_get_char(at)))
            end = g_utf8_next_char(at);
        else if (at == start)
            start = end = g_utf8_next_char(at);
    }
    memmove(text, start, (size_t)(end - start));
    text[end - start] = '\0';
    return text;
}
