/* The tables of subcommands and options, and a command line read by them. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

enum command {
    COMMAND_READER,
    COMMAND_LIST,
    COMMAND_SHOW,
    COMMAND_EXTRACT,
    COMMAND_FETCH,
    COMMAND_DELETE,
    COMMAND_CHECK,
    COMMAND_SEND,
    COMMANDS
};

enum option {
    OPTION_FILE,
    OPTION_ACCOUNT,
    OPTION_TRACE,
    OPTION_DEMO,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_JSON,
    OPTION_RAW,
    OPTION_TO,
    OPTION_DELETE,
    OPTION_YES,
    OPTION_UID,
    OPTION_ATTACH,
    OPTIONS
};

/* Texts are untranslated. */
struct command_row {
    const char *name;
    const char *synopsis; /* what follows the name */
    unsigned operands;    /* exactly so many, or COMMAND_ANY_OPERANDS */
    const char *help;
};
#define COMMAND_ANY_OPERANDS G_MAXUINT

struct option_row {
    const char *name;
    char letter;          /* or 0 */
    enum command command; /* COMMAND_READER: it goes with all */
    const char *value;    /* NULL if it takes none */
    const char *help;
};

extern const struct command_row command_rows[COMMANDS];
extern const struct option_row option_rows[OPTIONS];

/* url and values point into the arguments. */
struct options {
    enum command command;
    const char *url;
    const char *values[OPTIONS]; /* NULL if not given, "" for one that takes no value */
    GPtrArray *operands;         /* the values of --uid too */
    GPtrArray *attachments;
};

/* Clear options afterwards, even after a failure. */
bool options_parse(char *const *arguments, struct options *options, GError **error);
void options_clear(struct options *options);

/* Fails with EX_USAGE, the problem, and how the command is used. */
bool options_fail(const struct options *options, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

#endif
