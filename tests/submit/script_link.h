/*
 * A link that plays a script, linked in place of the real one. A line of the script that starts
 * with
 * ">" stands for one from the client, and the others are the server's: each is sent once the client
 * has written as many lines as stand before it. Past the script's end the server hangs up.
 */
#ifndef SUBMIT_SCRIPT_LINK_H
#define SUBMIT_SCRIPT_LINK_H

#include "popview.h"

struct script {
    const char *text;
    size_t length;
    size_t burst;    /* the most bytes that come in one turn; 0 for no limit */
    size_t capacity; /* the server stops reading and hangs up after this many; 0 for no limit */
};

/* For the links that are opened from now on. Also empties the transcript. */
void script_play(const struct script *script);
/* What passed, written as a script is. Starting TLS counts as the client's line "[TLS]". */
const char *script_transcript(void);

/* Processes until it is over or needs a password. Aborts if that takes implausibly long. */
const struct popview_submit_status *script_run(struct popview_submit *submit);

#endif
