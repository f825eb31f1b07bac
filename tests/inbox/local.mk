check_PROGRAMS += tests/inbox/inbox_test
TESTS += tests/inbox/inbox_test
tests_inbox_inbox_test_SOURCES = \
	tests/inbox/filter_test.c \
	tests/inbox/inbox_test.c tests/inbox/suites.h \
	tests/inbox/list_test.c \
	tests/store/scratch.c tests/store/scratch.h
tests_inbox_inbox_test_LDADD = $(APP_LIBS) $(CMOCKA_LIBS)

FUZZERS += tests/fuzz/filter_fuzz
tests_fuzz_filter_fuzz_SOURCES = tests/fuzz/filter_fuzz.c
tests_fuzz_filter_fuzz_LDADD = $(APP_LIBS)
tests_fuzz_filter_fuzz_LDFLAGS = -fsanitize=fuzzer
EXTRA_DIST += tests/fuzz/filter_fuzz.dict
