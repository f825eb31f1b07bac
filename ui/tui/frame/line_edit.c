#include "tui/frame/line_edit.h"

#include <glib.h>
#include <string.h>

static bool insert(struct line_edit *line, const char *text, size_t length)
{
    if (line->length + length >= sizeof line->text)
        return false;
    char *at = line->text + line->cursor;
    memmove(at + length, at, line->length - line->cursor + 1);
    memcpy(at, text, length);
    line->length += length;
    line->cursor += length;
    return true;
}

/* Removes what lies between the cursor and position. */
static bool erase_to(struct line_edit *line, size_t position)
{
    size_t from = MIN(position, line->cursor), to = MAX(position, line->cursor);
    memmove(line->text + from, line->text + to, line->length - to + 1);
    line->length -= to - from;
    line->cursor = from;
    return to > from;
}

void line_edit_set(struct line_edit *line, const char *text)
{
    line->text[0] = '\0';
    line->length = line->cursor = 0;
    insert(line, text, strlen(text));
}

static bool combines(const struct line_edit *line, size_t position)
{
    return position < line->length && g_unichar_iszerowidth(g_utf8_get_char(line->text + position));
}

static size_t character_before(const struct line_edit *line, size_t position)
{
    while (position > 0) {
        position = (size_t)(g_utf8_prev_char(line->text + position) - line->text);
        if (!combines(line, position))
            break;
    }
    return position;
}

static size_t character_after(const struct line_edit *line, size_t position)
{
    while (position < line->length) {
        position += (size_t)g_utf8_skip[(unsigned char)line->text[position]];
        if (!combines(line, position))
            break;
    }
    return position;
}

static bool separates_words(char character)
{
    return character == ' ' || character == '/';
}

static size_t word_before(const struct line_edit *line, size_t position)
{
    while (position > 0 && separates_words(line->text[position - 1]))
        position--;
    while (position > 0 && !separates_words(line->text[position - 1]))
        position--;
    return position;
}

static size_t word_after(const struct line_edit *line, size_t position)
{
    while (position < line->length && separates_words(line->text[position]))
        position++;
    while (position < line->length && !separates_words(line->text[position]))
        position++;
    return position;
}

static size_t moved_cursor(const struct line_edit *line, key_code key)
{
    switch (key) {
    case PRESS_LEFT:
    case PRESS_CTRL('B'):
        return character_before(line, line->cursor);
    case PRESS_RIGHT:
    case PRESS_CTRL('F'):
        return character_after(line, line->cursor);
    case PRESS_ALT | 'b':
        return word_before(line, line->cursor);
    case PRESS_ALT | 'f':
        return word_after(line, line->cursor);
    case PRESS_HOME:
    case PRESS_CTRL('A'):
        return 0;
    case PRESS_END:
    case PRESS_CTRL('E'):
        return line->length;
    default:
        return line->cursor;
    }
}

bool line_edit_press(struct line_edit *line, key_code key)
{
    char character[8];
    if (key_is_text(key))
        return insert(line, character, (size_t)g_unichar_to_utf8(key, character));
    switch (key) {
    case PRESS_BACKSPACE:
        return erase_to(line, character_before(line, line->cursor));
    case PRESS_DELETE:
    case PRESS_CTRL('D'):
        return erase_to(line, character_after(line, line->cursor));
    case PRESS_CTRL('W'):
        return erase_to(line, word_before(line, line->cursor));
    case PRESS_CTRL('U'):
        return erase_to(line, 0);
    case PRESS_CTRL('K'):
        return erase_to(line, line->length);
    default:
        line->cursor = moved_cursor(line, key);
        return false;
    }
}
