/* Runs the programs that links and parts are handed to. Failures are said on the frame. */
#ifndef TUI_READING_LAUNCH_H
#define TUI_READING_LAUNCH_H

#include "mail/viewer.h"
#include "support/shell.h"

struct frame;

/* Gives command the terminal. With pause, or if it fails, its output stays until a key. */
void launch_in_terminal(struct frame *frame, const struct shell_command *command, bool pause);

/* Opens url with $BROWSER, or on a desktop with xdg-open. False if there is neither. */
bool launch_browser(struct frame *frame, const char *url);

/* Takes viewer. A desktop program's file stays until popview exits. */
void launch_viewer(struct frame *frame, struct mail_viewer *viewer);

#endif
