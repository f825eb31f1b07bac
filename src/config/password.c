#include "config/password.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/i18n.h"
#include "config/netrc.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/secret.h"
#include "support/shell.h"

enum {
    LONGEST_OUTPUT = 256 * 1024
};

struct origin {
    enum password_source source;
    const struct account_server *server;
    struct netrc_entry netrc; /* has a password if that is the one to use */
};

static struct origin origin_for_server(const struct account_server *server)
{
    struct origin origin = {PASSWORD_STORED, server, {0}};
    if (server->auth == POPVIEW_AUTH_EXTERNAL || server->auth == POPVIEW_AUTH_NONE) {
        origin.source = PASSWORD_NOT_NEEDED;
    } else if (!server->password && server->password_command) {
        origin.source = PASSWORD_COMMAND;
    } else if (!server->password) {
        origin.netrc = netrc_find(server->host, server->user);
        if (!origin.netrc.password) {
            netrc_entry_clear(&origin.netrc);
            origin.source = PASSWORD_ASK;
        }
    }
    return origin;
}

static struct origin find_origin(const struct account *account, enum account_side side)
{
    if (side == ACCOUNT_RECEIVING)
        return origin_for_server(&account->receive);
    struct origin own = origin_for_server(&account->send);
    bool same_user = !account_has(account, "send-user") ||
                     g_strcmp0(account->send.user, account->receive.user) == 0;
    if (own.source != PASSWORD_ASK || !same_user)
        return own;
    struct origin shared = origin_for_server(&account->receive);
    return shared.source == PASSWORD_NOT_NEEDED ? own : shared;
}

enum password_source password_source(const struct account *account, enum account_side side)
{
    struct origin origin = find_origin(account, side);
    netrc_entry_clear(&origin.netrc);
    return origin.source;
}

static char *run_command(const char *line, GError **error)
{
    /* The command may ask on the terminal, but must not eat a draft that is piped to popview. */
    int no_input = isatty(STDIN_FILENO) ? -1 : open("/dev/null", O_RDONLY | O_CLOEXEC);
    const struct shell_command command = {.line = line, .input_fd = MAX(no_input, 0)};
    GString *output = g_string_sized_new(LONGEST_OUTPUT + 1);
    g_autoptr(GError) cause = NULL;
    bool ran = shell_capture(&command, LONGEST_OUTPUT, -1, output, &cause);
    file_close(&no_input);

    size_t length = strcspn(output->str, "\r\n");
    char *password = ran && length > 0 ? g_strndup(output->str, length) : NULL;
    explicit_bzero(output->str, output->len);
    g_string_free(output, TRUE);
    if (!ran)
        failure_set(error, failure_status(cause), _("The password-command gave no password. %s"),
                    cause->message);
    else if (!password)
        failure_set(error, EX_CONFIG,
                    _("The password-command printed nothing. It must print the password as its "
                      "first line."));
    return password;
}

static char *take_stored(struct origin *origin, GError **error)
{
    if (origin->server->password)
        return g_strdup(origin->server->password);
    if (!origin->netrc.exposed)
        return g_steal_pointer(&origin->netrc.password);
    g_autofree char *path = netrc_path();
    failure_set(error, EX_CONFIG, _("Other users can read the password in %s. Run: chmod 600 %s"),
                path, path);
    return NULL;
}

bool password_get(const struct account *account, enum account_side side, char **password,
                  GError **error)
{
    struct origin origin = find_origin(account, side);
    *password = NULL;
    if (origin.source == PASSWORD_STORED)
        *password = take_stored(&origin, error);
    else if (origin.source == PASSWORD_COMMAND)
        *password = run_command(origin.server->password_command, error);
    netrc_entry_clear(&origin.netrc);
    return *password || origin.source == PASSWORD_ASK || origin.source == PASSWORD_NOT_NEEDED;
}

char *password_question(const struct account *account, enum account_side side)
{
    const struct account_server *server =
        side == ACCOUNT_SENDING ? &account->send : &account->receive;
    bool token = server->auth == POPVIEW_AUTH_XOAUTH2 || server->auth == POPVIEW_AUTH_OAUTHBEARER;
    /* TRANSLATORS: a user name, then a server's name. */
    return g_strdup_printf(token ? _("Token for %s on %s:") : _("Password for %s on %s:"),
                           server->user ? server->user : "?",
                           server->host ? server->host : account->name);
}

bool password_get_or_prompt(const struct account *account, enum account_side side, char **password,
                            GError **error)
{
    if (password_source(account, side) != PASSWORD_ASK)
        return password_get(account, side, password, error);
    g_autofree char *question = password_question(account, side);
    g_autofree char *prompt = g_strconcat(question, " ", NULL);
    *password = password_prompt(prompt, error);
    return *password != NULL;
}

static const char *likely_slip(const char *password)
{
    char last = password[strlen(password) - 1];
    if (g_ascii_isspace(last))
        return _("The password setting ends in a blank, which counts as part of it.");
    if ((last == '"' || last == '\'') && password[0] == last)
        return _("The password setting is in quotes, which count as part of it.");
    if (strstr(password, " #") || strstr(password, " ;"))
        return _(
            "The password setting runs to the end of its line, so a comment counts as part of it.");
    return NULL;
}

const char *password_hint(const struct account *account, enum account_side side)
{
    struct origin origin = find_origin(account, side);
    netrc_entry_clear(&origin.netrc);
    return origin.server->password ? likely_slip(origin.server->password) : NULL;
}

void password_add_hint(const struct account *account, enum account_side side, GError *error)
{
    const char *hint = failure_status(error) == EX_NOPERM ? password_hint(account, side) : NULL;
    if (!hint)
        return;
    g_autofree char *refusal = error->message;
    error->message = g_strconcat(refusal, "\n", hint, NULL);
}
