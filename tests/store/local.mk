check_PROGRAMS += tests/store/store_test
TESTS += tests/store/store_test
tests_store_store_test_SOURCES = \
	tests/store/cache_test.c \
	tests/store/scratch.c tests/store/scratch.h \
	tests/store/state_test.c \
	tests/store/store_test.c tests/store/suites.h \
	tests/store/writer_test.c
tests_store_store_test_LDADD = $(APP_LIBS) $(CMOCKA_LIBS)
EXTRA_DIST += tests/store/state-v1.sql
