#include "outbox/transport.h"

#include <string.h>

#include "base/i18n.h"
#include "inbox/server_error.h"
#include "support/failure.h"

static void take_turn(struct transport *transport, struct popview_submit *submit)
{
    struct pollfd fds[POPVIEW_MAX_FDS + 1] = {{.fd = transport->cancel_fd, .events = POLLIN}};
    size_t count = 1 + popview_submit_fds(submit, fds + 1);
    if (poll(fds, count, popview_submit_timeout(submit)) > 0 && fds[0].revents)
        popview_submit_cancel(submit);
    else
        popview_submit_process(submit);
}

static void add_refusal(GString *text, const struct popview_recipient *recipient)
{
    g_autofree char *sentence =
        g_strdup_printf(_("The server refused the recipient %s."), recipient->address);
    const struct popview_error refusal = {POPVIEW_ERROR_REFUSED, sentence, recipient->refusal};
    g_autofree char *line = server_error_text(&refusal);
    g_string_append_printf(text, "\n%s", line);
}

static void explain(const struct popview_submit *submit, const struct popview_error *cause,
                    GError **error)
{
    g_autofree char *first = server_error_text(cause);
    g_autoptr(GString) text = g_string_new(first);
    bool about_recipient = false;
    const struct popview_recipient *recipient;
    for (size_t i = 0; (recipient = popview_submit_recipient(submit, i)); i++) {
        /* The engine's own explanation names one of those who were refused. */
        if (!about_recipient && recipient->refusal &&
            strstr(cause->explanation, recipient->address)) {
            about_recipient = true;
        } else if (recipient->refusal) {
            add_refusal(text, recipient);
        } else if (recipient->delivered) {
            g_string_append_c(text, '\n');
            /* TRANSLATORS: the server accepted the message for this recipient. */
            g_string_append_printf(text, _("The server took it for %s."), recipient->address);
        }
    }
    bool no_such_user = about_recipient && cause->kind != POPVIEW_ERROR_TEMPORARY;
    failure_set(error, no_such_user ? EX_NOUSER : server_error_status(cause->kind), "%s",
                text->str);
}

enum popview_outcome transport_by_server(struct transport *transport, struct popview_submit *submit,
                                         GError **error)
{
    const struct popview_submit_status *status;
    while ((status = popview_submit_status(submit))->outcome == POPVIEW_SUBMIT_WORKING) {
        transport->sent_size = status->sent_size;
        transport->total_size = status->total_size;
        take_turn(transport, submit);
    }
    /* The engine's advice for a lost connection is to try again, which here could send twice. */
    bool lost =
        status->error.kind == POPVIEW_ERROR_CLOSED || status->error.kind == POPVIEW_ERROR_TIMEOUT;
    if (status->outcome == POPVIEW_SUBMIT_UNKNOWN && lost)
        failure_set(error, EX_PROTOCOL, _("All of it went out, but the server gave no answer."));
    else if (status->outcome != POPVIEW_SUBMIT_ACCEPTED && status->error.kind != POPVIEW_OK)
        explain(submit, &status->error, error);
    return status->outcome;
}
