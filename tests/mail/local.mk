check_PROGRAMS += tests/mail/mail_test
TESTS += tests/mail/mail_test
tests_mail_mail_test_SOURCES = \
	tests/mail/mail_test.c tests/mail/samples.c tests/mail/samples.h \
	tests/mail/charset_test.c \
	tests/mail/files_test.c \
	tests/mail/render_test.c \
	tests/mail/structure_test.c \
	tests/mail/summary_test.c
tests_mail_mail_test_LDADD = $(APP_LIBS) $(CMOCKA_LIBS)

FUZZERS += tests/fuzz/mail_fuzz
tests_fuzz_mail_fuzz_SOURCES = tests/fuzz/mail_fuzz.c
tests_fuzz_mail_fuzz_LDADD = $(APP_LIBS)
tests_fuzz_mail_fuzz_LDFLAGS = -fsanitize=fuzzer
EXTRA_DIST += tests/fuzz/mail_fuzz.dict
