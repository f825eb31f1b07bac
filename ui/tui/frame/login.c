#include "tui/frame/login.h"

#include "base/i18n.h"
#include "config/password.h"
#include "support/secret.h"
#include "tui/frame/frame.h"

static void ask(struct frame *frame, const struct account_server *server, prompt_line_fn *done,
                void *context)
{
    bool token = server->auth == POPVIEW_AUTH_XOAUTH2 || server->auth == POPVIEW_AUTH_OAUTHBEARER;
    g_autofree char *label =
        g_strdup_printf(token ? _("Token for %s on %s:") : _("Password for %s on %s:"),
                        server->user ? server->user : "?", server->host ? server->host : "?");
    struct line_prompt prompt = {
        .label = label, .kind = PROMPT_SECRET, .done = done, .context = context};
    prompt_line(frame, &prompt);
}

void login_get_password(struct frame *frame, const struct account *account, enum account_side side,
                        const char *refusal, prompt_line_fn *done, void *context)
{
    enum password_source source = password_source(account, side);
    if (refusal)
        frame_say(frame, MESSAGE_ERROR, "%s", refusal);
    if (refusal || source == PASSWORD_ASK) {
        ask(frame, side == ACCOUNT_SENDING ? &account->send : &account->receive, done, context);
        return;
    }
    char *password = NULL;
    g_autoptr(GError) error = NULL;
    if (source == PASSWORD_COMMAND)
        frame_suspend(frame);
    bool found = password_get(account, side, &password, &error);
    if (source == PASSWORD_COMMAND)
        frame_resume(frame, false);
    if (!found)
        frame_say(frame, MESSAGE_ERROR, "%s", error->message);
    done(context, found && !password ? "" : password);
    secret_free(password);
}
