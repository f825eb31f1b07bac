#include "tui/frame/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "base/i18n.h"
#include "support/failure.h"
#include "support/file.h"

static const int event_signals[] = {SIGHUP,  SIGINT,  SIGQUIT,  SIGTERM, SIGUSR1, SIGUSR2,
                                    SIGALRM, SIGXCPU, SIGWINCH, SIGTSTP, SIGCONT};
static const int crash_signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP, SIGSYS};

static struct sigaction previous[NSIG];
static volatile sig_atomic_t ending, resized, stop_wanted, continued;
static int wake_ends[2] = {-1, -1};
static pid_t owner; /* a forked child keeps the handlers, but the terminal is not its business */
static void (*rescue_terminal)(void);

static void pass_on(int number)
{
    if (getpid() == owner)
        rescue_terminal();
    sigaction(number, &previous[number], NULL);
    raise(number);
}

static void note(int number)
{
    int saved_errno = errno;
    if (number == SIGWINCH)
        resized = true;
    else if (number == SIGTSTP)
        stop_wanted = true;
    else if (number == SIGCONT)
        continued = true;
    else if (getpid() != owner || (ending == number && number != SIGHUP))
        pass_on(number); /* someone insists; a hang-up often comes twice by itself */
    else
        ending = number;
    ssize_t written = write(wake_ends[1], "", 1);
    (void)written; /* a full pipe wakes the loop as well */
    errno = saved_errno;
}

static void catch_signal(int number, void (*handler)(int), struct sigaction *old)
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART | SA_ONSTACK};
    sigaction(number, &action, old);
}

/* A handler for a stack overflow needs a stack of its own. */
static void provide_handler_stack(void)
{
    static char memory[64 * 1024];
    stack_t current;
    if (sigaltstack(NULL, &current) == 0 && (current.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = sizeof memory}, NULL);
}

bool signals_start(void (*rescue)(void), GError **error)
{
    if (pipe2(wake_ends, O_CLOEXEC | O_NONBLOCK) < 0)
        return failure_set(error, EX_OSERR, _("Cannot start the reader: %s"), g_strerror(errno));
    owner = getpid();
    rescue_terminal = rescue;
    provide_handler_stack();
    for (size_t i = 0; i < G_N_ELEMENTS(event_signals); i++)
        catch_signal(event_signals[i], note, &previous[event_signals[i]]);
    for (size_t i = 0; i < G_N_ELEMENTS(crash_signals); i++)
        catch_signal(crash_signals[i], pass_on, &previous[crash_signals[i]]);
    return true;
}

void signals_stop(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(event_signals); i++)
        sigaction(event_signals[i], &previous[event_signals[i]], NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(crash_signals); i++)
        sigaction(crash_signals[i], &previous[crash_signals[i]], NULL);
    file_close(&wake_ends[0]);
    file_close(&wake_ends[1]);
}

int signals_fd(void)
{
    return wake_ends[0];
}

static bool take_flag(volatile sig_atomic_t *flag)
{
    if (!*flag)
        return false;
    *flag = false;
    return true;
}

struct signal_news signals_take(void)
{
    char bytes[64];
    while (read(wake_ends[0], bytes, sizeof bytes) > 0)
        continue;
    return (struct signal_news){ending, take_flag(&resized), take_flag(&stop_wanted),
                                take_flag(&continued)};
}

bool signals_ending(void)
{
    return ending != 0;
}

void signals_catch_stop(bool wanted)
{
    catch_signal(SIGTSTP, wanted ? note : SIG_DFL, NULL);
}
