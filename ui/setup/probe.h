/* One trial login, which blocks until its result is known and touches no mail. */
#ifndef SETUP_PROBE_H
#define SETUP_PROBE_H

#include "config/account.h"

enum probe_result {
    PROBE_WORKED,
    PROBE_NEEDS_PASSWORD, /* all went well up to the login */
    PROBE_FAILED
};

/* What the members point to lives until probe_free. */
struct probe {
    enum probe_result result;
    struct popview_error error;
    struct popview_connection connection;
    const char *capabilities;
    const char *mechanism;
    const struct popview_status *mailbox; /* NULL for the sending side */

    struct popview_drop *drop;
    struct popview_submit *submit;
};

/* password may be NULL. NULL, with an error, only if nothing could be tried. */
struct probe *probe_run(const struct account *account, enum account_side side, const char *password,
                        GError **error);
/* If all the server's SASL mechanisms take OAuth tokens, the auth setting for one; else NULL. */
const char *probe_token_mechanism(const struct probe *probe);
/* Logs out first. */
void probe_free(struct probe *probe);

#endif
