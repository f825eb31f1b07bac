/* Whole conversations, each with the outcome that it must have. */
#ifndef SUBMIT_DIALOGUES_H
#define SUBMIT_DIALOGUES_H

#include "popview.h"

struct dialogue {
    const char *name;
    const char *script; /* as in script_link.h; the transcript must equal it */
    enum popview_outcome outcome;
    enum popview_error_kind error;
    /* One letter for each recipient (a@x, b@x...): d delivered, r refused, - neither. "": probe. */
    const char *fates;
    const char *message; /* default: "Hi\n" */
    const char *sender;  /* default: me@x */
    bool starttls;
    enum popview_auth auth;
};

/* Each ends with an entry that has no name. */
extern const struct dialogue smtp_dialogues[];
extern const struct dialogue mtp_dialogues[];

#define ACCEPTED .outcome = POPVIEW_SUBMIT_ACCEPTED
#define ENDS(how, why) .outcome = POPVIEW_SUBMIT_##how, .error = POPVIEW_ERROR_##why

#endif
