#include "support/failure.h"

#include <stdarg.h>

static GQuark failure_domain(void)
{
    return g_quark_from_static_string("popview-failure");
}

bool failure_set(GError **error, int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(failure_domain(), status, format, arguments));
    va_end(arguments);
    return false;
}

int failure_status(const GError *error)
{
    if (!error)
        return EX_OK;
    return error->domain == failure_domain() ? error->code : EX_IOERR;
}
