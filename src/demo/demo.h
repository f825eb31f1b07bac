/* popview --demo: a sample mailbox behind real POP3 and SMTP servers on the loopback interface. */
#ifndef DEMO_DEMO_H
#define DEMO_DEMO_H

#include <glib.h>

struct config;
struct demo;

/*
 * Starts the servers on threads of their own, and adds an account for them to config, which should
 * come from config_new. From now on state, cache, drafts and sent mail go to a temporary folder;
 * the environment is not changed. Call it before anything is stored. NULL on failure.
 */
struct demo *demo_start(struct config *config, GError **error);

/* Ends the servers and removes the temporary folder. NULL is allowed. */
void demo_stop(struct demo *demo);

#endif
