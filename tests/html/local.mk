check_PROGRAMS += tests/html/html_test
TESTS += tests/html/html_test
tests_html_html_test_SOURCES = tests/html/html_test.c
tests_html_html_test_LDADD = $(APP_LIBS) $(CMOCKA_LIBS)

FUZZERS += tests/fuzz/html_fuzz
tests_fuzz_html_fuzz_SOURCES = tests/fuzz/html_fuzz.c
tests_fuzz_html_fuzz_LDADD = $(APP_LIBS)
tests_fuzz_html_fuzz_LDFLAGS = -fsanitize=fuzzer
EXTRA_DIST += tests/fuzz/html_fuzz.dict
