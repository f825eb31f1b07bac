/* Where passwords and tokens come from. Free each one with secret_free. */
#ifndef CONFIG_PASSWORD_H
#define CONFIG_PASSWORD_H

#include <glib.h>
#include <stdbool.h>

#include "config/account.h"

/*
 * In this order: the password setting, password-command, ~/.netrc. Sending looks at its own two
 * settings and at ~/.netrc, then, if the user name is the same, at what receiving uses.
 */
enum password_source {
    PASSWORD_NOT_NEEDED, /* auth is external or none */
    PASSWORD_STORED,     /* a setting or ~/.netrc: password_get returns at once */
    PASSWORD_COMMAND,    /* password_get blocks and may use the terminal: leave curses first */
    PASSWORD_ASK         /* the person must be asked */
};

enum password_source password_source(const struct account *account, enum account_side side);

/* Succeeds with *password NULL if none is needed or the person must be asked. Never asks. */
bool password_get(const struct account *account, enum account_side side, char **password,
                  GError **error);

/*
 * Asks on /dev/tty without echo, for line-based front ends. A signal restores the terminal before
 * it takes effect. NULL on failure, such as when there is no terminal.
 */
char *password_prompt(const char *prompt, GError **error);

/* What to ask the person, translated. The caller frees it. */
char *password_question(const struct account *account, enum account_side side);

/* password_get, then password_prompt if the person must be asked. */
bool password_get_or_prompt(const struct account *account, enum account_side side, char **password,
                            GError **error);

/* For a refused login: a translated sentence on a likely slip in the setting, or NULL. */
const char *password_hint(const struct account *account, enum account_side side);
/* Adds that sentence to error, if error is a refused login. */
void password_add_hint(const struct account *account, enum account_side side, GError *error);

#endif
