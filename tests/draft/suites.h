/* What the tests of drafts share. */
#ifndef DRAFT_SUITES_H
#define DRAFT_SUITES_H

#include "draft/draft.h"
#include "store/scratch.h"

/* Fails the test unless text is a draft. */
struct draft *draft_of(const char *text);

/* Checks that draft goes to exactly these addresses, given with spaces between them. */
void assert_recipients(const struct draft *draft, const char *addresses);

/* Each returns how many of its tests failed. */
int run_text_tests(void);
int run_start_tests(void);
int run_encode_tests(void);
int run_outbox_tests(void);

#endif
