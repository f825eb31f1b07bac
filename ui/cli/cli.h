/* The command line as a whole. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

/* Does what the arguments after the program's name ask for, and returns the exit status. */
int cli_run(char *const *arguments);

#endif
