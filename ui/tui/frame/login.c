#include "tui/frame/login.h"

#include "config/password.h"
#include "support/secret.h"
#include "tui/frame/frame.h"

static void ask(struct frame *frame, const struct account *account, enum account_side side,
                prompt_line_fn *done, void *context)
{
    g_autofree char *label = password_question(account, side);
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
        ask(frame, account, side, done, context);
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
