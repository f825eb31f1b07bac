/* One line of UTF-8 that is being typed, with the keys of a shell. */
#ifndef TUI_FRAME_LINE_EDIT_H
#define TUI_FRAME_LINE_EDIT_H

#include <stdbool.h>
#include <stddef.h>

#include "tui/frame/key.h"

/* Room for an OAuth token. The text never moves, so wiping the structure wipes a password. */
#define LINE_EDIT_CAPACITY 16384

/* Start with all zero. */
struct line_edit {
    char text[LINE_EDIT_CAPACITY];
    size_t length;
    size_t cursor; /* in bytes */
};

void line_edit_set(struct line_edit *line, const char *text);

/* Returns whether the text changed. A key that means nothing here is passed over. */
bool line_edit_press(struct line_edit *line, key_code key);

#endif
