#include "net/diagnosis.h"

#include "base/i18n.h"
#include "base/server.h"

#include <string.h>

static bool awaits_plain_greeting(const struct popview_server *server, const struct wire *wire)
{
    return wire->received == 0 && server_tls(server) != POPVIEW_TLS_IMPLICIT;
}

static void explain_no_greeting(const struct popview_server *server, enum popview_error_kind kind,
                                struct error *error)
{
    error_set(error, kind,
              _("%s sent no greeting on port %u. If that port expects TLS from the start, set %s = "
                "implicit."),
              server_name(server), server_port(server), server_setting(server, "send-tls"));
}

void diagnose_end(const struct popview_server *server, const struct wire *wire, bool in_handshake,
                  struct error *error)
{
    const char *name = server_name(server);

    if (server->text[POPVIEW_TUNNEL_COMMAND] && wire->received == 0)
        error_set(error, POPVIEW_ERROR_CONNECT,
                  _("The tunnel-command ended before the server answered. Try it in a shell; it "
                    "must work without asking for anything."));
    else if (awaits_plain_greeting(server, wire))
        explain_no_greeting(server, POPVIEW_ERROR_CLOSED, error);
    else if (in_handshake)
        error_set(error, POPVIEW_ERROR_CLOSED,
                  _("%s closed the connection while TLS was being set up. Check the %s and %s "
                    "settings, or try again later."),
                  name, server_setting(server, "send-port"), server_setting(server, "send-tls"));
    else if (wire->fault)
        error_set(error, POPVIEW_ERROR_CLOSED,
                  _("The connection to %s was lost (%s). Check the network and try again."), name,
                  strerror(wire->fault));
    else
        error_set(error, POPVIEW_ERROR_CLOSED, _("%s closed the connection. Try again."), name);
}

void diagnose_silence(const struct popview_server *server, const struct wire *wire,
                      struct error *error)
{
    unsigned seconds = server->timeout_seconds;

    if (awaits_plain_greeting(server, wire) && !server->text[POPVIEW_TUNNEL_COMMAND])
        explain_no_greeting(server, POPVIEW_ERROR_TIMEOUT, error);
    else
        error_set(error, POPVIEW_ERROR_TIMEOUT,
                  P_("%s was silent for %u second. Check the network, or raise the timeout "
                     "setting.",
                     "%s was silent for %u seconds. Check the network, or raise the timeout "
                     "setting.",
                     seconds),
                  server_name(server), seconds);
}
