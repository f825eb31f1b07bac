#include "draft/quote.h"

#include <stdbool.h>
#include <string.h>

enum {
    SIGNATURE_LINES_MAX = 10,
    /* Up to here a line is taken to be as its author broke it, as in code or a table. */
    KEPT_WHOLE_MAX = 100,
    WRAP_COLUMN = 72,
    ROOM_MIN = 30
};

static size_t count_worth_quoting(char **lines)
{
    size_t count = g_strv_length(lines);
    for (size_t back = 1; back <= SIGNATURE_LINES_MAX + 2 && back < count; back++) {
        if (g_str_equal(lines[count - back], "-- ")) {
            count -= back;
            break;
        }
    }
    while (count > 0 && !*g_strchomp(lines[count - 1]))
        count--;
    return count;
}

/* The last space that leaves at most room characters before it, else the first, else the end. */
static const char *break_point(const char *text, size_t room)
{
    const char *best = NULL, *at = text;
    for (size_t column = 0; *at; at = g_utf8_next_char(at), column++) {
        if (column > room && best)
            return best;
        if (*at == ' ' && at > text && at[-1] != ' ')
            best = at;
    }
    return at;
}

static void append_line(GString *out, const char *line)
{
    size_t marks = *line == '>' ? strspn(line, "> ") : 0;
    g_autofree char *prefix =
        marks ? g_strdup_printf(">%.*s", (int)marks, line) : g_strdup(*line ? "> " : ">");
    /* Deep quotes are left whole: repeating their marks could multiply the text's size. */
    bool wraps = g_utf8_strlen(line, -1) > KEPT_WHOLE_MAX && marks < WRAP_COLUMN - ROOM_MIN;
    const char *text = line + marks;
    do {
        const char *end =
            wraps ? break_point(text, WRAP_COLUMN - strlen(prefix)) : strchr(text, '\0');
        g_string_append(out, prefix);
        g_string_append_len(out, text, end - text);
        g_string_append_c(out, '\n');
        text = end + strspn(end, " ");
    } while (*text);
}

void quote_append(GString *out, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    size_t count = count_worth_quoting(lines);
    for (size_t i = 0; i < count; i++)
        append_line(out, g_strchomp(lines[i]));
}
