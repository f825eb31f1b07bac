/* Finds the program that opens a part: from mailcap (RFC 1524), or else xdg-open. */
#ifndef MAIL_VIEWER_H
#define MAIL_VIEWER_H

#include "mail/message.h"

struct mail_viewer {
    char *command;       /* a whole line for /bin/sh that holds no text from the mail */
    char *path;          /* the part's content, in a private temporary folder */
    bool needs_terminal; /* leave curses and run it in the foreground */
    bool copious_output; /* it prints text: capture that and show it */
};

/*
 * Writes the part to a temporary file and finds its viewer. This blocks, and runs mailcap's test
 * commands. With neither flag set, the viewer is a desktop program: start it detached. NULL, with
 * an error that says what to do, if there is no viewer.
 */
struct mail_viewer *mail_viewer_new(const struct mail_message *message, size_t index,
                                    GError **error);

/*
 * Removes the file too. A desktop program may open it after its command has ended, so keep such a
 * viewer until popview leaves. NULL is allowed.
 */
void mail_viewer_free(struct mail_viewer *viewer);

#endif
