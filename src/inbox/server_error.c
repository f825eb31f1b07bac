#include "inbox/server_error.h"

#include <string.h>

#include "base/i18n.h"
#include "support/failure.h"
#include "text/safe.h"

char *server_error_text(const struct popview_error *error)
{
    g_autofree char *ours = text_safe_line(error->explanation, strlen(error->explanation));
    g_autofree char *theirs = text_safe_line(error->server_words, strlen(error->server_words));
    if (*g_strstrip(theirs) == '\0')
        return g_steal_pointer(&ours);
    return g_strdup_printf(_("%s The server said: %s"), ours, theirs);
}

int server_error_status(enum popview_error_kind kind)
{
    switch (kind) {
    case POPVIEW_OK:
        return EX_OK;
    case POPVIEW_ERROR_MEMORY:
        return EX_OSERR;
    case POPVIEW_ERROR_SETTINGS:
        return EX_CONFIG;
    case POPVIEW_ERROR_RESOLVE:
        return EX_NOHOST;
    case POPVIEW_ERROR_AUTH:
        return EX_NOPERM;
    case POPVIEW_ERROR_TIMEOUT:
    case POPVIEW_ERROR_CLOSED:
    case POPVIEW_ERROR_IN_USE:
    case POPVIEW_ERROR_LOGIN_DELAY:
    case POPVIEW_ERROR_TEMPORARY:
    case POPVIEW_ERROR_CANCELLED:
        return EX_TEMPFAIL;
    case POPVIEW_ERROR_PROTOCOL:
    case POPVIEW_ERROR_LIMIT:
        return EX_PROTOCOL;
    case POPVIEW_ERROR_GONE:
        return EX_NOINPUT;
    case POPVIEW_ERROR_SOURCE:
        return EX_IOERR;
    default:
        return EX_UNAVAILABLE;
    }
}

bool server_error_fail(GError **failure, const struct popview_error *error)
{
    g_autofree char *text = server_error_text(error);
    return failure_set(failure, server_error_status(error->kind), "%s", text);
}
