#include "setup/probe.h"

#include <string.h>

#include "base/i18n.h"
#include "support/failure.h"

static void ignore_event(void *context, const struct popview_event *event)
{
    (void)context, (void)event;
}

static const struct popview_status *step_drop(struct popview_drop *drop)
{
    struct pollfd fds[POPVIEW_MAX_FDS];

    poll(fds, popview_drop_fds(drop, fds), popview_drop_timeout(drop));
    popview_drop_process(drop);
    return popview_drop_status(drop);
}

static bool is_settled(const struct popview_status *status)
{
    return status->state == POPVIEW_STATE_NEEDS_PASSWORD || status->state == POPVIEW_STATE_FAILED ||
           status->state == POPVIEW_STATE_WAITING || status->synchronized;
}

static bool try_mailbox(struct probe *probe, const struct popview_server *server,
                        const struct account *account, const char *password)
{
    struct popview_drop *drop = probe->drop = popview_drop_new(server, ignore_event, NULL);

    if (!drop || (password && !popview_drop_set_password(drop, password)))
        return false;
    popview_drop_set_option(drop, POPVIEW_OPTION_LIST_ALL, 0);
    popview_drop_set_option(drop, POPVIEW_OPTION_RECONNECT, 0);
    popview_drop_set_option(drop, POPVIEW_OPTION_PIPELINING, account->pipelining);
    if (account->folder && account->receive.protocol == POPVIEW_POP2)
        popview_drop_select_folder(drop, account->folder);

    const struct popview_status *status = step_drop(drop);
    while (!is_settled(status))
        status = step_drop(drop);
    probe->result = status->state == POPVIEW_STATE_NEEDS_PASSWORD && !status->error.kind
                        ? PROBE_NEEDS_PASSWORD
                    : status->error.kind ? PROBE_FAILED
                                         : PROBE_WORKED;
    probe->error = status->error;
    probe->connection = status->connection;
    probe->capabilities = status->capabilities;
    probe->mechanism = status->mechanism;
    probe->mailbox = status;
    return true;
}

static bool try_submission(struct probe *probe, const struct popview_server *server,
                           const char *password)
{
    struct popview_submit *submit = probe->submit = popview_submit_new(server, "", -1);
    const struct popview_submit_status *status;
    struct pollfd fds[POPVIEW_MAX_FDS];

    if (!submit || (password && !popview_submit_set_password(submit, password)))
        return false;
    while ((status = popview_submit_status(submit))->outcome == POPVIEW_SUBMIT_WORKING) {
        poll(fds, popview_submit_fds(submit, fds), popview_submit_timeout(submit));
        popview_submit_process(submit);
    }
    probe->result = status->outcome == POPVIEW_SUBMIT_ACCEPTED         ? PROBE_WORKED
                    : status->outcome == POPVIEW_SUBMIT_NEEDS_PASSWORD ? PROBE_NEEDS_PASSWORD
                                                                       : PROBE_FAILED;
    probe->error = status->error;
    probe->connection = status->connection;
    probe->capabilities = status->capabilities;
    probe->mechanism = status->mechanism;
    return true;
}

struct probe *probe_run(const struct account *account, enum account_side side, const char *password,
                        GError **error)
{
    struct popview_server *server = account_make_server(account, side, error);

    if (!server)
        return NULL;
    struct probe *probe = g_new0(struct probe, 1);
    bool tried = side == ACCOUNT_SENDING ? try_submission(probe, server, password)
                                         : try_mailbox(probe, server, account, password);
    popview_server_free(server);
    if (tried)
        return probe;
    probe_free(probe);
    failure_set(error, EX_OSERR, _("Out of memory."));
    return NULL;
}

const char *probe_token_mechanism(const struct probe *probe)
{
    g_autofree char *offers = g_ascii_strdown(probe->capabilities, -1);
    g_auto(GStrv) lines = g_strsplit(offers, "\n", -1);

    for (char **line = lines; *line; line++) {
        if (!g_regex_match_simple("^(sasl|auth)( +(xoauth2|oauthbearer))+ *$", *line, 0, 0))
            continue;
        return strstr(*line, "xoauth2") ? "xoauth2" : "oauthbearer";
    }
    return NULL;
}

void probe_free(struct probe *probe)
{
    if (!probe)
        return;
    /* Waiting for the goodbye means that the mailbox is unlocked before the reader wants it. */
    if (probe->mailbox) {
        popview_drop_close(probe->drop);
        while (popview_drop_status(probe->drop)->state != POPVIEW_STATE_CLOSED)
            step_drop(probe->drop);
    }
    popview_drop_free(probe->drop);
    popview_submit_free(probe->submit);
    g_free(probe);
}
