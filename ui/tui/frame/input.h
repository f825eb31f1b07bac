/*
 * Turns the terminal's bytes into keys. curses would hand over a sequence that it does not know as
 * separate letters, and here letters mark mail: Ctrl-Left ends in D.
 */
#ifndef TUI_FRAME_INPUT_H
#define TUI_FRAME_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "tui/frame/key.h"

/* Start with all zero. Times are milliseconds on a monotonic clock. */
struct input {
    char bytes[1024];
    size_t length;
    int64_t last_arrival;
    int64_t late_until; /* a lone Esc went out, and until then its sequence may still follow */
    bool pasting;
};

struct keystroke {
    key_code key;
    bool pasted;
    int x; /* of a click, from 0 */
    int y;
};

/* How many bytes input_add can take. */
size_t input_room(const struct input *input);
void input_add(struct input *input, const char *bytes, size_t length, int64_t now);

/* Takes the next key, if a whole one is there. */
bool input_next(struct input *input, int64_t now, struct keystroke *stroke);

/* How long until input_next should be called without new bytes; -1 for never. */
int input_timeout(const struct input *input, int64_t now);

#endif
