/* The terminal on standard input and output. This is the only part that knows curses. */
#ifndef TUI_FRAME_TERMINAL_H
#define TUI_FRAME_TERMINAL_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

#include "tui/frame/theme.h"

struct terminal;

/* Takes over the terminal. theme is copied. NULL if there is none, or it cannot show a screen. */
struct terminal *terminal_open(const struct theme *theme, GError **error);
void terminal_close(struct terminal *terminal);

/* Gives the terminal back as it was found, and takes it again. */
void terminal_leave(struct terminal *terminal);
void terminal_enter(struct terminal *terminal);

/* The part of terminal_leave that is safe in a signal handler. */
void terminal_rescue(void);

/* Between leave and enter: prints message and waits for a key, or for interrupt_fd. */
void terminal_pause(const char *message, int interrupt_fd);

void terminal_set_mouse(struct terminal *terminal, bool wanted);
void terminal_write_raw(const char *bytes, size_t length);

/* Reads the size afresh, and makes the next paint start from a cleared screen. */
void terminal_invalidate(void);
int terminal_height(void);
int terminal_width(void);

/* A paint starts blank and with the cursor hidden. At its end the differences go out. */
void terminal_begin_paint(struct terminal *terminal);
void terminal_end_paint(struct terminal *terminal);
void terminal_show_cursor(struct terminal *terminal, int y, int x);

/* Writes UTF-8 from x, but not past end. Returns the column after the last that was written. */
int terminal_put(struct terminal *terminal, int y, int x, int end, unsigned style, const char *text,
                 size_t length);

#endif
