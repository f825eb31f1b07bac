check_PROGRAMS += tests/draft/draft_test
TESTS += tests/draft/draft_test
tests_draft_draft_test_SOURCES = \
	tests/draft/draft_test.c tests/draft/suites.h \
	tests/draft/outbox_test.c \
	tests/draft/start_test.c \
	tests/draft/text_test.c \
	tests/draft/encode_test.c \
	tests/store/scratch.c tests/store/scratch.h
tests_draft_draft_test_LDADD = $(APP_LIBS) $(CMOCKA_LIBS)

FUZZERS += tests/fuzz/draft_fuzz
tests_fuzz_draft_fuzz_SOURCES = tests/fuzz/draft_fuzz.c
tests_fuzz_draft_fuzz_LDADD = $(APP_LIBS)
tests_fuzz_draft_fuzz_LDFLAGS = -fsanitize=fuzzer
EXTRA_DIST += tests/fuzz/draft_fuzz.dict
