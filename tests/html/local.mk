FUZZERS += tests/fuzz/html_fuzz
tests_fuzz_html_fuzz_SOURCES = tests/fuzz/html_fuzz.c
tests_fuzz_html_fuzz_LDADD = $(APP_LIBS)
tests_fuzz_html_fuzz_LDFLAGS = -fsanitize=fuzzer
EXTRA_DIST += tests/fuzz/html_fuzz.dict
