/* The subcommands that read a maildrop. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/options.h"
#include "config/account.h"

bool command_list(const struct account *account, const struct options *options, GError **error);
bool command_show(const struct account *account, const struct options *options, GError **error);
bool command_extract(const struct account *account, const struct options *options, GError **error);
bool command_fetch(const struct account *account, const struct options *options, GError **error);
bool command_delete(const struct account *account, const struct options *options, GError **error);

#endif
