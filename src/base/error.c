#include "base/error.h"

#include "base/i18n.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

bool error_set(struct error *error, enum popview_error_kind kind, const char *format, ...)
{
    char text[sizeof error->explanation + 1] = "";
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    size_t length = strnlen(text, sizeof error->explanation - 1);
    while (length > 0 && continues_character(text[length]))
        length--;
    memcpy(error->explanation, text, length);
    error->explanation[length] = '\0';
    error->server_words[0] = '\0';
    error->kind = kind;
    return false;
}

bool error_set_memory(struct error *error)
{
    return error_set(error, POPVIEW_ERROR_MEMORY,
                     _("There is not enough memory. Close other programs and try again."));
}

void error_set_words(struct error *error, const char *words, size_t length)
{
    if (length >= sizeof error->server_words)
        length = sizeof error->server_words - 1;
    while (length > 0 && (words[length - 1] == '\n' || words[length - 1] == '\r'))
        length--;
    for (size_t i = 0; i < length; i++)
        error->server_words[i] = (char)(words[i] ? words[i] : ' ');
    error->server_words[length] = '\0';
}

void error_clear(struct error *error)
{
    error->kind = POPVIEW_OK;
    error->explanation[0] = '\0';
    error->server_words[0] = '\0';
}

struct popview_error error_view(const struct error *error)
{
    return (struct popview_error){error->kind, error->explanation, error->server_words};
}
