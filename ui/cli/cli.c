#include "cli/cli.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/help.h"
#include "cli/output.h"
#include "config/config.h"
#include "config/trace.h"
#include "demo/demo.h"
#include "setup/setup.h"
#include "support/failure.h"
#include "tui/tui.h"

static void prepare_process(void)
{
    /* A closed standard stream must not become a socket or a store; using it must still fail. */
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    /* Both become failed writes, which are reported and cleaned up after. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static const struct account *choose_account(struct config *config, const struct options *options,
                                            GError **error)
{
    const char *name = options->values[OPTION_ACCOUNT];
    if (options->url)
        return config_add_url(config, options->url, error);
    if (options->command == COMMAND_READER && !name && !config->found &&
        config->accounts->len == 0 && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO))
        return setup_first_run(config, error);
    return config_find_account(config, name, error);
}

static bool run_subcommand(const struct config *config, const struct account *account,
                           const struct options *options, GError **error)
{
    switch (options->command) {
    case COMMAND_LIST:
        return command_list(account, options, error);
    case COMMAND_SHOW:
        return command_show(account, options, error);
    case COMMAND_EXTRACT:
        return command_extract(account, options, error);
    case COMMAND_FETCH:
        return command_fetch(account, options, error);
    case COMMAND_DELETE:
        return command_delete(account, options, error);
    case COMMAND_SEND:
        return command_send(account, options, error);
    default:
        return tui_check_config(config, error) && setup_check(account, error);
    }
}

static int run_with(struct config *config, const struct options *options, GError **error)
{
    const struct account *account = choose_account(config, options, error);
    if (account && options->command == COMMAND_READER)
        return tui_run(config, account);
    if (account)
        run_subcommand(config, account, options, error);
    return failure_status(*error);
}

static int run(const struct options *options, GError **error)
{
    const char *const *given = options->values;
    if (given[OPTION_HELP] || given[OPTION_VERSION]) {
        (given[OPTION_HELP] ? help_print : help_print_version)();
        return EX_OK;
    }
    struct config *config =
        given[OPTION_DEMO] ? config_new() : config_load(given[OPTION_FILE], error);
    if (!config)
        return failure_status(*error);
    if (given[OPTION_TRACE])
        trace_start(given[OPTION_TRACE], error);
    struct demo *demo = given[OPTION_DEMO] && !*error ? demo_start(config, error) : NULL;
    int status = *error ? failure_status(*error) : run_with(config, options, error);
    demo_stop(demo);
    config_free(config);
    return status;
}

int cli_run(char *const *arguments)
{
    prepare_process();
    struct options options;
    g_autoptr(GError) error = NULL;
    int status = options_parse(arguments, &options, &error) ? run(&options, &error) : EX_USAGE;
    options_clear(&options);
    if (!output_flush(error ? NULL : &error) && status == EX_OK)
        status = failure_status(error);
    if (error && *error->message)
        output_warn(error->message);

    /* The work is done, so a trace that was cut short does not change the status. */
    g_autoptr(GError) trace_error = NULL;
    if (!trace_stop(&trace_error))
        output_warn(trace_error->message);
    return status;
}
