/* The actions that mean the same on every screen of a mailbox. context is a struct mailbox. */
#ifndef TUI_MAILBOX_COMMANDS_H
#define TUI_MAILBOX_COMMANDS_H

#include "tui/frame/view.h"

/* As in struct host_ops. */
bool commands_act(void *context, struct view *view, enum action action);
bool commands_offer(void *context, struct view *view, enum action action);

#endif
