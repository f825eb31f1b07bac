/* The reader: the full-screen front end. */
#ifndef TUI_TUI_H
#define TUI_TUI_H

#include <glib.h>
#include <stdbool.h>

#include "config/config.h"

/*
 * Runs the reader on account, one of config's, and returns the exit status: from sysexits.h, or
 * 128 plus the number of the signal that ended it. It asks for passwords itself. What the person
 * must know afterwards, failures included, is printed once the terminal is restored.
 */
int tui_run(const struct config *config, const struct account *account);

/* Checks [keys] and [colors], as tui_run does first. Needs no terminal. */
bool tui_check_config(const struct config *config, GError **error);

#endif
