/* Getting an account to work: the first-run dialogue and `popview check`. Both are line-based. */
#ifndef SETUP_SETUP_H
#define SETUP_SETUP_H

#include "config/config.h"

/*
 * For a config that was not found. Asks on standard input and output, tries the login, and writes
 * config->path. Returns the new account, which stays config's and holds the password that was
 * typed, so that the reader can start at once. NULL on failure or when the person gives up.
 */
struct account *setup_first_run(struct config *config, GError **error);

/*
 * Walks through connecting, to the sending server too if one is set, and prints what it finds on
 * standard output. Reads, marks and sends no mail. On failure, error says what to fix.
 */
bool setup_check(const struct account *account, GError **error);

#endif
