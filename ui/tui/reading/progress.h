/* How far a message has come, for the views of it. */
#ifndef TUI_READING_PROGRESS_H
#define TUI_READING_PROGRESS_H

#include "inbox/reading.h"
#include "tui/frame/view.h"

/* Adds nothing once the message is whole. */
void progress_add(struct bar *bar, const struct view *view, const struct reading *reading);

/* Stops the transfer. False if there is none. */
bool progress_cancel(struct reading *reading);

#endif
