/*
 * Many terminals that call themselves xterm or screen cannot repeat a character, or scroll several
 * lines, with one sequence. curses has no switch for these, so it is given an entry without them.
 */
#ifndef TUI_FRAME_TERMINFO_H
#define TUI_FRAME_TERMINFO_H

/* After setupterm: the entry for name, so trimmed, as a value for TERMINFO. The caller frees it. */
char *terminfo_trimmed_entry(const char *name);

#endif
