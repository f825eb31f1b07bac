#include "text/locale.h"

#include <langinfo.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

bool text_locale_is_utf8(void)
{
    return strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

static const char *ascii_drawing(gunichar c)
{
    if (c == 0x2500 || c == 0x2501 || c == 0x2550)
        return "-";
    if (c == 0x2502 || c == 0x2503 || c == 0x2551)
        return "|";
    if (c >= 0x2500 && c <= 0x257f)
        return "+";
    return c == 0x2022 || c == 0xb7 || c == 0x25e6 || c == 0x25aa ? "*" : NULL;
}

static struct text_glyph convert(gunichar c)
{
    char utf8[8] = "";
    g_unichar_to_utf8(c, utf8);
    struct text_glyph glyph = {"", 0};
    g_autofree char *local = g_convert(utf8, -1, nl_langinfo(CODESET), "UTF-8", NULL, NULL, NULL);
    int width = wcwidth((wchar_t)c);
    if (local && width >= 0) {
        g_strlcpy(glyph.bytes, local, sizeof glyph.bytes);
        glyph.width = (unsigned char)width;
    } else if (!g_unichar_iszerowidth(c)) {
        g_autofree char *ascii = g_str_to_ascii(utf8, "C");
        g_strlcpy(glyph.bytes, ascii_drawing(c) ? ascii_drawing(c) : ascii, sizeof glyph.bytes);
        glyph.width = (unsigned char)strlen(glyph.bytes);
    }
    return glyph;
}

struct text_glyph text_local_glyph(gunichar character)
{
    /* A program sets its locale once, but its tests do not, hence the codeset. */
    static _Thread_local struct {
        const char *codeset;
        gunichar character;
        struct text_glyph glyph;
    } recent[1024];
    size_t slot = character % G_N_ELEMENTS(recent);
    const char *codeset = nl_langinfo(CODESET);
    if (recent[slot].character != character || recent[slot].codeset != codeset) {
        recent[slot].codeset = codeset;
        recent[slot].character = character;
        recent[slot].glyph = convert(character);
    }
    return recent[slot].glyph;
}

bool text_joins_emoji(gunichar character)
{
    return character == 0x200d || character == 0xfe0f || character == 0x20e3 ||
           (character >= 0x1f3fb && character <= 0x1f3ff);
}

static char *convert_all(const char *text, size_t length, bool for_screen)
{
    g_autofree char *valid = g_utf8_make_valid(text, (gssize)length);
    bool utf8 = text_locale_is_utf8();
    if (utf8 && !for_screen)
        return g_steal_pointer(&valid);
    GString *out = g_string_sized_new(length);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c < 0x80)
            g_string_append_c(out, *at);
        else if (text_joins_emoji(c))
            continue;
        else if (utf8)
            g_string_append_unichar(out, wcwidth((wchar_t)c) < 0 ? 0xfffd : c);
        else
            g_string_append(out, text_local_glyph(c).bytes);
    }
    return g_string_free(out, false);
}

char *text_to_locale(const char *text)
{
    return convert_all(text, strlen(text), false);
}

char *text_to_screen(const char *text, size_t length)
{
    return convert_all(text, length, true);
}

char *text_from_locale(const char *text)
{
    char *converted = g_utf8_validate(text, -1, NULL)
                          ? NULL
                          : g_convert(text, -1, "UTF-8", nl_langinfo(CODESET), NULL, NULL, NULL);
    return converted ? converted : g_utf8_make_valid(text, -1);
}

void text_put(FILE *stream, const char *text)
{
    g_autofree char *local = text_to_locale(text);
    fputs(local, stream);
}

void text_printf(FILE *stream, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    text_put(stream, text);
}
