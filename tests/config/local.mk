check_PROGRAMS += tests/config/config_test
TESTS += tests/config/config_test
tests_config_config_test_SOURCES = \
	tests/config/account_test.c \
	tests/config/config_test.c tests/config/suites.h \
	tests/config/file_test.c \
	tests/config/password_test.c \
	tests/store/scratch.c tests/store/scratch.h
tests_config_config_test_LDADD = $(APP_LIBS) $(CMOCKA_LIBS)

FUZZERS += tests/fuzz/config_fuzz
tests_fuzz_config_fuzz_SOURCES = tests/fuzz/config_fuzz.c
tests_fuzz_config_fuzz_LDADD = $(APP_LIBS)
tests_fuzz_config_fuzz_LDFLAGS = -fsanitize=fuzzer
EXTRA_DIST += tests/fuzz/config_fuzz.dict

check_PROGRAMS += tests/config/manual_test
TESTS += tests/config/manual_test
tests_config_manual_test_SOURCES = tests/config/manual_test.c \
	tests/store/scratch.c tests/store/scratch.h
tests_config_manual_test_LDADD = $(UI_LIBS) $(CMOCKA_LIBS)

# Rewrites the sample file and the manuals' references from the tables.
update-docs: tests/config/manual_test$(EXEEXT)
	srcdir='$(srcdir)' tests/config/manual_test$(EXEEXT) --write
.PHONY: update-docs
