#include "outbox/wording.h"

#include "base/i18n.h"

static const struct {
    const char *label;
    const char *meaning;
} words[] = {
    /* TRANSLATORS: each row has a draft's state, in at most 20 columns, and its meaning. */
    [OUTBOX_POSTPONED] = {N_("Postponed"), N_("The message has not been sent yet.")},
    [OUTBOX_FAILED] = {N_("Not sent"), N_("The message was not sent to anyone.")},
    [OUTBOX_UNKNOWN] = {N_("Perhaps sent"),
                        N_("It is unknown whether the message was sent. If you send it again, it "
                           "may arrive twice.")},
    [OUTBOX_PARTIAL] = {N_("Partly sent"),
                        N_("The message was sent to only some of its recipients. Take those off "
                           "before you send it again.")},
    [OUTBOX_SENT] = {N_("Sent"),
                     N_("The message was sent, but could not be moved to the Sent folder.")},
};

const char *outbox_state_label(enum outbox_state state)
{
    return _(words[state].label);
}

char *outbox_state_explain(enum outbox_state state, const char *reason)
{
    return g_strconcat(_(words[state].meaning), *reason ? "\n" : "", reason, NULL);
}

enum outbox_state outbox_state_after(enum popview_outcome outcome)
{
    switch (outcome) {
    case POPVIEW_SUBMIT_ACCEPTED:
        return OUTBOX_SENT;
    case POPVIEW_SUBMIT_PARTIAL:
        return OUTBOX_PARTIAL;
    case POPVIEW_SUBMIT_FAILED:
    case POPVIEW_SUBMIT_NEEDS_PASSWORD:
        return OUTBOX_FAILED;
    default:
        return OUTBOX_UNKNOWN;
    }
}
