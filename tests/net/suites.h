/* The groups of tests in net_test. Each returns its number of failures. */
#ifndef NET_SUITES_H
#define NET_SUITES_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

int base_suite(void);
int link_suite(void);
int sasl_suite(void);

#endif
