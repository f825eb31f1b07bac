/* Copies by OSC 52, which reaches the person's own terminal through SSH, tmux and screen. */
#ifndef TUI_READING_CLIPBOARD_H
#define TUI_READING_CLIPBOARD_H

#include <stdbool.h>

struct frame;

enum {
    CLIPBOARD_MAX = 74994 /* bytes: terminals take 100,000 for the whole sequence */
};

/* False, and nothing is sent, if text is too long. No terminal says whether it took the text. */
bool clipboard_copy(struct frame *frame, const char *text);

#endif
