/* Reads a password from the terminal without echo. */
#include "config/password.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/i18n.h"
#include "support/failure.h"
#include "support/file.h"

enum {
    LONGEST_LINE = 16 * 1024
};

static const int watched[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
static volatile sig_atomic_t caught;

struct signals {
    struct sigaction actions[G_N_ELEMENTS(watched)];
    sigset_t mask;
};

static void note_signal(int number)
{
    caught = number;
}

/* They stay blocked except while waiting, so that none slips in between a check and the wait. */
static void hold_signals(struct signals *before)
{
    const struct sigaction note = {.sa_handler = note_signal};
    sigset_t held;
    sigemptyset(&held);
    for (size_t i = 0; i < G_N_ELEMENTS(watched); i++)
        sigaddset(&held, watched[i]);
    pthread_sigmask(SIG_BLOCK, &held, &before->mask);
    caught = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(watched); i++) {
        sigaction(watched[i], NULL, &before->actions[i]);
        if (before->actions[i].sa_handler != SIG_IGN)
            sigaction(watched[i], &note, NULL);
    }
}

static void release_signals(const struct signals *before)
{
    for (size_t i = 0; i < G_N_ELEMENTS(watched); i++)
        sigaction(watched[i], &before->actions[i], NULL);
    pthread_sigmask(SIG_SETMASK, &before->mask, NULL);
    if (caught)
        raise(caught);
}

static char *read_line(int terminal, const sigset_t *mask)
{
    char line[LONGEST_LINE];
    ssize_t length = -1;
    while (!caught && length < 0) {
        struct pollfd input = {.fd = terminal, .events = POLLIN};
        if (ppoll(&input, 1, NULL, mask) > 0)
            length = read(terminal, line, sizeof line);
        if (length < 0 && errno != EINTR)
            break;
    }
    bool whole = length > 1 && line[length - 1] == '\n';
    char *password = whole ? g_strndup(line, (size_t)length - 1) : NULL;
    explicit_bzero(line, sizeof line);
    return password;
}

static char *ask_once(int terminal, const char *prompt)
{
    struct termios usual;
    caught = 0;
    if (tcgetattr(terminal, &usual) < 0)
        return NULL;
    struct termios silent = usual;
    silent.c_lflag = (silent.c_lflag | ICANON) & ~(tcflag_t)(ECHO | ECHONL);
    silent.c_iflag |= ICRNL;

    struct signals before;
    hold_signals(&before);
    char *password = NULL;
    if (tcsetattr(terminal, TCSADRAIN, &silent) == 0 &&
        file_write_all(terminal, prompt, strlen(prompt)))
        password = read_line(terminal, &before.mask);
    tcsetattr(terminal, TCSADRAIN, &usual);
    file_write_all(terminal, "\n", 1);
    release_signals(&before);
    return password;
}

char *password_prompt(const char *prompt, GError **error)
{
    int terminal = open("/dev/tty", O_RDWR | O_CLOEXEC | O_NOCTTY);
    if (terminal < 0) {
        failure_set(error, EX_CONFIG,
                    _("There is no terminal to ask for the password. Set password-command in "
                      "~/.popviewrc, or put the password in ~/.netrc."));
        return NULL;
    }
    const char *charset;
    g_get_charset(&charset);
    g_autofree char *local =
        g_convert_with_fallback(prompt, -1, charset, "UTF-8", "?", NULL, NULL, NULL);
    char *password;
    do
        password = ask_once(terminal, local ? local : prompt);
    while (!password && caught == SIGTSTP);
    file_close(&terminal);
    if (!password)
        failure_set(error, EX_NOPERM, _("No password was given."));
    return password;
}
