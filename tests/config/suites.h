/* What the settings' tests share. */
#ifndef CONFIG_SUITES_H
#define CONFIG_SUITES_H

#include "config/config.h"

/* Parses text as the private file /etc/rc, and fails the test if that fails. */
struct config *parsed(const char *text);

/* Each returns how many of its tests failed. */
int run_file_tests(void);
int run_account_tests(void);
int run_password_tests(void);

#endif
