/* pop:// and pops:// URLs. No message repeats one, since it may hold a password. */
#include "config/account.h"

#include <string.h>

#include "base/i18n.h"
#include "support/failure.h"

static bool fail_form(GError **error)
{
    return failure_set(error, EX_USAGE,
                       _("That URL cannot be read. Write it as pops://user@host or "
                         "pop://user@host:port."));
}

/* "user", or RFC 2384's "user;AUTH=mechanism". */
static bool set_user(struct account *account, char *text, GError **error)
{
    static const char marker[] = ";auth=";
    char *auth = strchr(text, ';');
    if (auth && g_ascii_strncasecmp(auth, marker, strlen(marker)) == 0) {
        *auth = '\0';
        auth += strlen(marker);
        const char *mechanism = strcmp(auth, "*") == 0 ? "auto" : auth + (*auth == '+');
        if (!account_set(account, "auth", mechanism, NULL))
            return fail_form(error);
    }
    if (strchr(text, ':'))
        return failure_set(error, EX_USAGE,
                           _("A URL must not hold a password, since other users can see it. Leave "
                             "it out and popview will ask. Write a colon in a user name as %s."),
                           "%3A");
    g_autofree char *user = g_uri_unescape_string(text, NULL);
    return (user && account_set(account, "user", user, NULL)) || fail_form(error);
}

static bool set_host_and_port(struct account *account, char *text, GError **error)
{
    char *bracket = strrchr(text, ']');
    char *colon = strchr(bracket ? bracket : text, ':');
    if (colon)
        *colon = '\0';
    if (!*text || !account_set(account, "host", text, NULL) ||
        !account_set(account, "port", colon ? colon + 1 : NULL, NULL))
        return fail_form(error);
    return true;
}

bool account_set_url(struct account *account, const char *url, GError **error)
{
    const char *separator = strstr(url, "://");
    if (!separator)
        return fail_form(error);
    g_autofree char *scheme = g_ascii_strdown(url, separator - url);
    bool implicit = strcmp(scheme, "pops") == 0 || strcmp(scheme, "pop3s") == 0;
    if (!implicit && strcmp(scheme, "pop") != 0 && strcmp(scheme, "pop3") != 0)
        return fail_form(error);

    g_autofree char *authority = g_strdup(separator + strlen("://"));
    if (g_str_has_suffix(authority, "/"))
        *strrchr(authority, '/') = '\0';
    /* The last one, since people write user names that are addresses without escaping them. */
    char *at = strrchr(authority, '@');
    if (at)
        *at = '\0';
    if ((at && !set_user(account, authority, error)) ||
        !set_host_and_port(account, at ? at + 1 : authority, error))
        return false;
    /* A URL never turns encryption off, but pop:// respects a file that has. */
    if (!implicit && account->receive.tls == POPVIEW_TLS_NONE)
        return true;
    return account_set(account, "tls", implicit ? "implicit" : "starttls", error);
}
