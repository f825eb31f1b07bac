/* What to propose for well-known providers. The person confirms it before it is tried. */
#ifndef SETUP_PROVIDERS_H
#define SETUP_PROVIDERS_H

#include "popview.h"

struct provider {
    const char *domains; /* separated by spaces */
    const char *host;    /* with implicit TLS on port 995 */
    const char *send_host;
    unsigned send_port;
    bool needs_oauth;
    const char *advice; /* untranslated, or NULL */
};

/* NULL if it is not known. */
const struct provider *provider_of_domain(const char *domain);
const struct provider *provider_of_host(const char *host);

/*
 * Whether to suggest the prefix "recent:" for this user name. status is the server's after a
 * login, or NULL to go by the host alone.
 */
bool provider_wants_recent(const char *host, const char *user, const struct popview_status *status);

#endif
