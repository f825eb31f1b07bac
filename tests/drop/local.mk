# These programs bring their own link and clock, so the engine's are never pulled in.
DROP_WORLD = \
	tests/drop/world.h \
	tests/drop/world_link.c \
	tests/drop/world_mailbox.c \
	tests/drop/world_pop2.c \
	tests/drop/world_pop3.c
DROP_RIG = $(DROP_WORLD) tests/drop/rig.c tests/drop/rig.h

check_PROGRAMS += tests/drop/model_test
TESTS += tests/drop/model_test
tests_drop_model_test_SOURCES = $(DROP_RIG) \
	tests/drop/model.c tests/drop/model.h tests/drop/model_test.c
tests_drop_model_test_LDADD = libengine.la $(CMOCKA_LIBS)

check_PROGRAMS += tests/drop/drop_test
TESTS += tests/drop/drop_test
tests_drop_drop_test_SOURCES = $(DROP_RIG) \
	tests/drop/deletion_suite.c \
	tests/drop/drop_test.c \
	tests/drop/hardship_suite.c \
	tests/drop/identity_suite.c \
	tests/drop/login_suite.c \
	tests/drop/odd_server_suite.c \
	tests/drop/pop2_suite.c \
	tests/drop/reader_suite.c \
	tests/drop/schedule_suite.c \
	tests/drop/suites.h \
	tests/drop/timer_suite.c \
	tests/net/scarcity.c
tests_drop_drop_test_LDADD = libengine.la $(CMOCKA_LIBS)
tests_drop_drop_test_LDFLAGS = $(WRAP_ALLOCATORS)

FUZZERS += tests/fuzz/pop_fuzz
tests_fuzz_pop_fuzz_SOURCES = tests/fuzz/pop_fuzz.c tests/drop/world_link.c
tests_fuzz_pop_fuzz_LDADD = libengine.la
tests_fuzz_pop_fuzz_LDFLAGS = -fsanitize=fuzzer

EXTRA_DIST += tests/drop/break-rules tests/fuzz/pop_fuzz.dict

break-rules: libengine.la
	CC='$(CC)' $(srcdir)/tests/drop/break-rules .
.PHONY: break-rules
