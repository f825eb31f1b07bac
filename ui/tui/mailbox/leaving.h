/* Committing, and the ways to leave an account. Only a yes to the question here deletes mail. */
#ifndef TUI_MAILBOX_LEAVING_H
#define TUI_MAILBOX_LEAVING_H

#include "tui/mailbox/mailbox.h"

/* Its watch must come after the inbox's. */
struct leaving *leaving_new(struct mailbox *mailbox);
void leaving_free(struct leaving *leaving);

/* These two ask, if there are marks. Like the next two, they let saving and sending end first. */
void leaving_commit(struct leaving *leaving);
void leaving_quit(struct leaving *leaving);

/* Drops the marks. */
void leaving_exit(struct leaving *leaving);

/* Keeps the marks. */
void leaving_switch(struct leaving *leaving, const struct account *next);

/* Stops the loop at once, as for that signal. It commits nothing and keeps the marks. */
void leaving_abandon(struct leaving *leaving, int signal_number);

/* False if there is nothing to cancel. */
bool leaving_cancel(struct leaving *leaving);

/* Whether the marks must stay as they are just now. If so, the person has been told. */
bool leaving_holds_marks(struct leaving *leaving);

void leaving_status(const struct leaving *leaving, struct bar *bar);

#endif
