check_PROGRAMS += tests/tui/tui_test
TESTS += tests/tui/tui_test
tests_tui_tui_test_SOURCES = \
	tests/tui/editing_test.c \
	tests/tui/input_test.c \
	tests/tui/layout_test.c \
	tests/tui/table_test.c \
	tests/tui/tui_test.c tests/tui/suites.h
tests_tui_tui_test_LDADD = $(UI_LIBS) $(CMOCKA_LIBS)
