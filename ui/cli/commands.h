/* The subcommands, each in the file of its name; extract is in show.c. error must not be NULL. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/options.h"
#include "config/account.h"

bool command_list(const struct account *account, const struct options *options, GError **error);
bool command_show(const struct account *account, const struct options *options, GError **error);
bool command_extract(const struct account *account, const struct options *options, GError **error);
bool command_fetch(const struct account *account, const struct options *options, GError **error);
bool command_delete(const struct account *account, const struct options *options, GError **error);
bool command_send(const struct account *account, const struct options *options, GError **error);

#endif
