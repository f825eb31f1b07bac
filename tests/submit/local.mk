check_PROGRAMS += tests/submit/submit_test
TESTS += tests/submit/submit_test
tests_submit_submit_test_SOURCES = \
	tests/net/scarcity.c \
	tests/submit/dialogues.h \
	tests/submit/mtp_dialogues.c \
	tests/submit/script_link.c tests/submit/script_link.h \
	tests/submit/smtp_dialogues.c \
	tests/submit/submit_test.c
tests_submit_submit_test_LDADD = libengine.la $(CMOCKA_LIBS)
tests_submit_submit_test_LDFLAGS = $(WRAP_ALLOCATORS)

FUZZERS += tests/fuzz/submit_fuzz
tests_fuzz_submit_fuzz_SOURCES = tests/fuzz/submit_fuzz.c tests/submit/script_link.c
tests_fuzz_submit_fuzz_LDADD = libengine.la
tests_fuzz_submit_fuzz_LDFLAGS = -fsanitize=fuzzer
EXTRA_DIST += tests/fuzz/submit_fuzz.dict
