/* The groups of tests in drop_test. Each returns its number of failures. */
#ifndef DROP_SUITES_H
#define DROP_SUITES_H

int reader_suite(void);
int login_suite(void);
int deletion_suite(void);
int identity_suite(void);
int odd_server_suite(void);
int timer_suite(void);
int schedule_suite(void);
int pop2_suite(void);
int hardship_suite(void);

#endif
