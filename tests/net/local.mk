WRAP_ALLOCATORS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup

check_PROGRAMS += tests/net/net_test
TESTS += tests/net/net_test
tests_net_net_test_SOURCES = \
	tests/net/base_suite.c \
	tests/net/fake_resolver.c tests/net/fake_resolver.h \
	tests/net/link_suite.c \
	tests/net/net_test.c \
	tests/net/sasl_suite.c \
	tests/net/scarcity.c tests/net/scarcity.h \
	tests/net/suites.h
tests_net_net_test_LDADD = libengine.la $(CMOCKA_LIBS)
tests_net_net_test_LDFLAGS = $(WRAP_ALLOCATORS) -Wl,--wrap=getaddrinfo,--wrap=freeaddrinfo
