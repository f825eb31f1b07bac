/* One account on the screen: what its views and jobs share. */
#ifndef TUI_MAILBOX_MAILBOX_H
#define TUI_MAILBOX_MAILBOX_H

#include <glib.h>

#include "config/config.h"
#include "inbox/inbox.h"
#include "tui/frame/frame.h"
#include "tui/frame/view.h"
#include "tui/mailbox/sight.h"

/* How the time with one account ended. */
struct farewell {
    const struct account *next; /* to open instead of leaving, or NULL */
    int status;
    char *message; /* to print afterwards, or NULL */
};

struct mailbox {
    struct frame *frame;
    const struct config *config;
    const struct account *account;
    struct inbox *inbox;

    struct compose *compose;
    struct connection *connection;
    struct exporter *exporter;
    struct leaving *leaving;
    struct sight sight;
    bool groups_by_count;

    struct farewell farewell;
};

/* For views of messages: the one on a row, or POPVIEW_NO_ID. view->message follows the cursor. */
struct message_view {
    struct view view;
    struct mailbox *mailbox;
    popview_id (*message_at)(const struct message_view *view, size_t row);
};

/* The first key of an action in the list, to name in a sentence. */
static inline const char *mailbox_key(const struct mailbox *mailbox, enum action action)
{
    return frame_key_name(mailbox->frame, CONTEXT_LIST, action);
}

#endif
