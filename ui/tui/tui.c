#include "tui/tui.h"

#include <stdio.h>

#include "support/failure.h"
#include "text/locale.h"
#include "tui/frame/host.h"
#include "tui/frame/keymap.h"
#include "tui/mailbox/session.h"

bool tui_check_config(const struct config *config, GError **error)
{
    struct keymap *keymap = keymap_new(config->keys, error);
    struct theme theme;
    bool valid = keymap && theme_load(&theme, config->colors, error);
    keymap_free(keymap);
    return valid;
}

static struct farewell farewell_for(const GError *error)
{
    return (struct farewell){NULL, failure_status(error), g_strdup(error->message)};
}

/* Takes inbox, and goes from account to account until the person leaves. */
static struct farewell run_sessions(struct frame *frame, const struct config *config,
                                    struct inbox *inbox)
{
    for (;;) {
        struct farewell farewell = session_run(frame, config, inbox);
        if (!farewell.next)
            return farewell;
        g_autoptr(GError) error = NULL;
        inbox = inbox_open(farewell.next, INBOX_READER, &error);
        if (inbox && farewell.message)
            frame_say(frame, MESSAGE_INFO, "%s", farewell.message);
        g_free(farewell.message);
        if (!inbox)
            return farewell_for(error);
    }
}

static struct farewell run(const struct config *config, const struct account *account)
{
    g_autoptr(GError) error = NULL;
    struct inbox *inbox = inbox_open(account, INBOX_READER, &error);
    if (!inbox)
        return farewell_for(error);
    struct frame *frame = frame_new(config, &error);
    if (!frame) {
        inbox_free(inbox);
        return farewell_for(error);
    }
    struct farewell farewell = run_sessions(frame, config, inbox);
    frame_free(frame);
    return farewell;
}

int tui_run(const struct config *config, const struct account *account)
{
    struct farewell farewell = run(config, account);
    if (farewell.message && farewell.status == EX_OK)
        text_printf(stdout, "%s\n", farewell.message);
    else if (farewell.message)
        text_printf(stderr, PACKAGE ": %s\n", farewell.message);
    g_free(farewell.message);
    return farewell.status;
}
