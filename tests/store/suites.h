/* Each returns how many of its tests failed. */
#ifndef STORE_SUITES_H
#define STORE_SUITES_H

int run_state_tests(void);
int run_cache_tests(void);
int run_writer_tests(void);

#endif
