/* Gets a password or token while the screen is up. */
#ifndef TUI_FRAME_LOGIN_H
#define TUI_FRAME_LOGIN_H

#include "config/account.h"
#include "tui/frame/prompt.h"

/*
 * Takes a stored password, runs password-command in the foreground, or asks. refusal is NULL at
 * first; after the server has refused one it says why, and the person is asked whatever the source.
 * done may come before this returns. It gets NULL if the person cancelled or the command failed,
 * which has then been said. Withdraw the question with prompt_dismiss.
 */
void login_get_password(struct frame *frame, const struct account *account, enum account_side side,
                        const char *refusal, prompt_line_fn *done, void *context);

#endif
