/* The part of the first run that settles one server: ask, try, explain, correct. */
#ifndef SETUP_INTERVIEW_H
#define SETUP_INTERVIEW_H

#include "config/account.h"

/*
 * Starts from the host, port and user that account proposes for that side, and leaves in it the
 * settings and the password that worked, or that the person chose to keep. False if they gave up.
 */
bool interview_run(struct account *account, enum account_side side, GError **error);

#endif
