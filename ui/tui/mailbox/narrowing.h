/* The list's filter, as the person types it. */
#ifndef TUI_MAILBOX_NARROWING_H
#define TUI_MAILBOX_NARROWING_H

#include "tui/mailbox/mailbox.h"

/* Set mailbox, and leave the rest zero. */
struct narrowing {
    struct mailbox *mailbox;
    char *text; /* of the filter in force, or NULL */
    char *text_before;
    popview_id cursor_before;
};

void narrowing_clear(struct narrowing *narrowing);

/* Narrows the list with each key. Cancelling brings back the filter from before. */
void narrowing_ask(struct narrowing *narrowing);

/* NULL shows all. A text that is no filter changes nothing. */
void narrowing_set(struct narrowing *narrowing, const char *text);

#endif
