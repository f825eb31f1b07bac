/* Each returns how many of its tests failed. */
#ifndef INBOX_SUITES_H
#define INBOX_SUITES_H

int run_filter_tests(void);
int run_list_tests(void);

#endif
