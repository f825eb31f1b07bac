check_PROGRAMS += tests/support/support_test
TESTS += tests/support/support_test
tests_support_support_test_SOURCES = \
	tests/support/support_test.c tests/store/scratch.c tests/store/scratch.h
tests_support_support_test_LDADD = $(APP_LIBS) $(CMOCKA_LIBS)
