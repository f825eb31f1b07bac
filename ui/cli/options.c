/* getopt will not do: it would take the filter word -from:x for the option -f. */
#include "cli/options.h"

#include <string.h>

#include "base/i18n.h"
#include "config/nearest.h"
#include "support/failure.h"

const struct command_row command_rows[COMMANDS] = {
    [COMMAND_READER] = {"", NULL, 0, NULL},
    /* TRANSLATORS: here and below, translate only the words in capitals. */
    [COMMAND_LIST] = {"list", N_("[--json] [FILTER]"), COMMAND_ANY_OPERANDS,
                      N_("print a table of the messages")},
    [COMMAND_SHOW] = {"show", N_("[--raw] NUMBER"), 1, N_("print one message")},
    [COMMAND_EXTRACT] = {"extract", N_("NUMBER DIR"), 2, N_("save a message's attachments")},
    [COMMAND_FETCH] = {"fetch", N_("--to MAILDIR [--delete] [FILTER]"), COMMAND_ANY_OPERANDS,
                       N_("copy each message once to a Maildir")},
    [COMMAND_DELETE] = {"delete", N_("[--yes] (--uid UID... | FILTER)"), COMMAND_ANY_OPERANDS,
                        N_("show what would go, ask, then delete it")},
    [COMMAND_CHECK] = {"check", NULL, 0, N_("try the account and say what to fix")},
    [COMMAND_SEND] = {"send", N_("[--attach FILE]... < DRAFT"), 0,
                      N_("send a message to its To, Cc and Bcc")},
};

const struct option_row option_rows[OPTIONS] = {
    [OPTION_FILE] = {"file", 'f', COMMAND_READER, N_("FILE"),
                     N_("read settings from FILE, not ~/.popviewrc")},
    [OPTION_ACCOUNT] = {"account", 'a', COMMAND_READER, N_("ACCOUNT"),
                        N_("use this account, not the first")},
    [OPTION_TRACE] = {"trace", 0, COMMAND_READER, N_("FILE"),
                      N_("log the protocol to FILE, without secrets or mail")},
    [OPTION_DEMO] = {"demo", 0, COMMAND_READER, NULL, N_("use a built-in sample mailbox")},
    [OPTION_HELP] = {"help", 'h', COMMAND_READER, NULL, N_("print this help")},
    [OPTION_VERSION] = {"version", 0, COMMAND_READER, NULL, N_("print the version")},
    [OPTION_JSON] = {"json", 0, COMMAND_LIST, NULL, N_("one JSON object to a line")},
    [OPTION_RAW] = {"raw", 0, COMMAND_SHOW, NULL, N_("the source, undecoded")},
    [OPTION_TO] = {"to", 0, COMMAND_FETCH, N_("MAILDIR"), N_("where to; it is made if missing")},
    [OPTION_DELETE] = {"delete", 0, COMMAND_FETCH, NULL,
                       N_("then delete what is safely there from the server")},
    [OPTION_YES] = {"yes", 0, COMMAND_DELETE, NULL, N_("do not ask")},
    [OPTION_UID] = {"uid", 0, COMMAND_DELETE, N_("UID"),
                    N_("name messages by the UIDs that list --json gives")},
    [OPTION_ATTACH] = {"attach", 0, COMMAND_SEND, N_("FILE"), N_("attach a file")},
};

bool options_fail(const struct options *options, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const struct command_row *command = &command_rows[options->command];
    g_autofree char *hint =
        command->synopsis
            ? g_strdup_printf(_("Usage: popview %s %s"), command->name, _(command->synopsis))
            : g_strdup(_("'popview --help' lists the commands and options."));
    return failure_set(error, EX_USAGE, "%s\n%s", problem, hint);
}

/* ---- Options ---- */

/* Such as -json or -yes, which as a filter would match nearly everything. */
static bool lacks_a_dash(const char *word)
{
    size_t length = strcspn(word + 1, "=");
    for (enum option option = 0; option < OPTIONS; option++)
        if (strlen(option_rows[option].name) == length &&
            memcmp(option_rows[option].name, word + 1, length) == 0)
            return true;
    return false;
}

static bool is_option(const struct options *options, const char *word)
{
    if (word[0] != '-' || !word[1])
        return false;
    bool takes_words = command_rows[options->command].operands == COMMAND_ANY_OPERANDS;
    return word[1] == '-' || !word[2] || !takes_words || lacks_a_dash(word);
}

/* OPTIONS if there is none. *attached is the value in "--name=value" or "-nvalue", or NULL. */
static enum option find_option(const char *word, const char **attached)
{
    bool is_long = word[1] == '-';
    size_t end = is_long ? strcspn(word, "=") : 2;
    *attached = word[end] ? word + end + is_long : NULL;
    enum option option = 0;
    for (; option < OPTIONS; option++) {
        const struct option_row *row = &option_rows[option];
        if (is_long ? strlen(row->name) == end - 2 && memcmp(row->name, word + 2, end - 2) == 0
                    : row->letter == word[1])
            break;
    }
    return option;
}

static bool fail_unknown_option(const struct options *options, const char *word, GError **error)
{
    g_autofree char *name = g_strndup(word, strcspn(word, "="));
    struct nearest nearest = {.word = name + strspn(name, "-")};
    for (enum option option = 0; option < OPTIONS; option++)
        nearest_offer(&nearest, option_rows[option].name);
    if (nearest.best)
        return options_fail(options, error, _("Unknown option '%s'. Did you mean '--%s'?"), name,
                            nearest.best);
    return options_fail(options, error, _("Unknown option '%s'."), name);
}

/* Moves *next past a value that stands in an argument of its own. */
static bool take_option(struct options *options, char *const **next, GError **error)
{
    const char *value;
    enum option option = find_option(**next, &value);
    if (option == OPTIONS || lacks_a_dash(**next))
        return fail_unknown_option(options, **next, error);
    const struct option_row *row = &option_rows[option];
    if (!row->value && value)
        return options_fail(options, error, _("--%s takes no value."), row->name);
    if (row->value && !value && (*next)[1] && !g_str_has_prefix((*next)[1], "--"))
        value = *++*next;
    if (row->value && (!value || !*value))
        return options_fail(options, error, _("--%s needs a value."), row->name);

    if (option == OPTION_UID && !options->values[option] && options->operands->len > 0)
        return options_fail(options, error, _("Give either UIDs or a filter, not both."));
    if (option == OPTION_UID || option == OPTION_ATTACH)
        g_ptr_array_add(option == OPTION_UID ? options->operands : options->attachments,
                        g_strdup(value));
    else if (row->value && options->values[option])
        return options_fail(options, error, _("Give --%s only once."), row->name);
    options->values[option] = value ? value : "";
    return true;
}

/* ---- The other words ---- */

static bool is_url(const struct options *options, const char *word)
{
    g_autofree char *scheme = strstr(word, "://") ? g_uri_parse_scheme(word) : NULL;
    /* Behind a command, other URLs are words to look for. */
    return scheme && (options->command == COMMAND_READER || g_str_has_prefix(scheme, "pop"));
}

static bool take_command(struct options *options, const char *word, GError **error)
{
    struct nearest nearest = {.word = word};
    for (enum command command = COMMAND_READER + 1; command < COMMANDS; command++) {
        nearest_offer(&nearest, command_rows[command].name);
        if (strcmp(word, command_rows[command].name) == 0) {
            options->command = command;
            return true;
        }
    }
    if (strcmp(word, option_rows[OPTION_HELP].name) == 0) {
        options->values[OPTION_HELP] = "";
        return true;
    }
    if (strchr(word, '@'))
        return options_fail(options, error, _("Write a server as a URL: pops://user@host."));
    if (nearest.best)
        return options_fail(options, error, _("Unknown command '%s'. Did you mean '%s'?"), word,
                            nearest.best);
    return options_fail(options, error, _("Unknown command '%s'."), word);
}

static bool take_word(struct options *options, const char *word, bool literal, GError **error)
{
    if (!literal && is_url(options, word)) {
        if (options->url)
            return options_fail(options, error, _("Give only one URL."));
        options->url = word;
        return true;
    }
    if (options->command == COMMAND_READER)
        return take_command(options, word, error);
    g_ptr_array_add(options->operands, g_strdup(word));
    return true;
}

static bool check_whole(const struct options *options, GError **error)
{
    const char *const *given = options->values;
    for (enum option option = 0; option < OPTIONS; option++) {
        const struct option_row *row = &option_rows[option];
        if (given[option] && row->command != COMMAND_READER && row->command != options->command)
            return options_fail(options, error, _("--%s goes with 'popview %s'."), row->name,
                                command_rows[row->command].name);
    }
    unsigned wanted = command_rows[options->command].operands;
    if (wanted != COMMAND_ANY_OPERANDS && options->operands->len != wanted)
        return options_fail(options, error, "%s",
                            options->operands->len < wanted ? _("An argument is missing.")
                                                            : _("There are too many arguments."));
    if (options->command == COMMAND_FETCH && !given[OPTION_TO])
        return options_fail(options, error, _("Name the Maildir to fetch to."));
    if (options->url && given[OPTION_ACCOUNT])
        return options_fail(options, error, _("Give either an account or a URL, not both."));
    if (given[OPTION_DEMO] && (options->url || given[OPTION_ACCOUNT] || given[OPTION_FILE]))
        return options_fail(options, error, _("--demo takes no settings file, account or URL."));
    return true;
}

bool options_parse(char *const *arguments, struct options *options, GError **error)
{
    *options = (struct options){.operands = g_ptr_array_new_with_free_func(g_free),
                                .attachments = g_ptr_array_new_with_free_func(g_free)};
    bool literal = false;
    for (char *const *next = arguments; *next; next++) {
        if (!literal && strcmp(*next, "--") == 0)
            literal = true;
        else if (!literal && is_option(options, *next) ? !take_option(options, &next, error)
                                                       : !take_word(options, *next, literal, error))
            return false;
    }
    return options->values[OPTION_HELP] || options->values[OPTION_VERSION] ||
           check_whole(options, error);
}

void options_clear(struct options *options)
{
    g_ptr_array_unref(options->operands);
    g_ptr_array_unref(options->attachments);
}
