/* The groups of tests in this program. Each returns how many failed. */
#ifndef TESTS_TUI_SUITES_H
#define TESTS_TUI_SUITES_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

int run_input_tests(void);
int run_table_tests(void);
int run_layout_tests(void);
int run_editing_tests(void);

#endif
