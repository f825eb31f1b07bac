# One non-recursive build: each folder lists its files in its local.mk.
SUBDIRS = po .
ACLOCAL_AMFLAGS = -I build-aux/m4

AM_CPPFLAGS = -include config.h -I$(top_srcdir)/src -I$(top_srcdir)/ui -I$(top_srcdir)/tests \
	-DLOCALEDIR='"$(localedir)"' $(LIBRARY_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNING_CFLAGS)

# The engine is built once. The program links it statically, and libpopview wraps it.
noinst_LTLIBRARIES = libengine.la
libengine_la_SOURCES = src/popview.h
libengine_la_LIBADD = $(OPENSSL_LIBS) $(LTLIBINTL)

lib_LTLIBRARIES = libpopview.la
libpopview_la_SOURCES =
libpopview_la_LIBADD = libengine.la
libpopview_la_LDFLAGS = -version-info 0:0:0 -no-undefined -export-symbols-regex '^popview_'
include_HEADERS = src/popview.h
pkgconfig_DATA = src/popview.pc

# libapp is the rest of src/, libui all of ui/ but main.c. Tests link both.
noinst_LIBRARIES = libapp.a libui.a
libapp_a_SOURCES =
libui_a_SOURCES =
APP_LIBS = libapp.a libengine.la $(GMIME_LIBS) $(UCHARDET_LIBS) $(GUMBO_LIBS) $(SQLITE_LIBS)
UI_LIBS = libui.a $(APP_LIBS) $(CURSES_LIBS)

bin_PROGRAMS = popview
popview_SOURCES = ui/main.c
popview_LDADD = $(UI_LIBS)

check_PROGRAMS =
FUZZERS =
EXTRA_PROGRAMS = $(FUZZERS)
TESTS =
BUILT_SOURCES =
CLEANFILES =
dist_man_MANS =
dist_doc_DATA = README
EXTRA_DIST = bootstrap

include src/base/local.mk
include src/net/local.mk
include src/proto/local.mk
include src/drop/local.mk
include src/submit/local.mk
include src/support/local.mk
include src/text/local.mk
include src/html/local.mk
include src/mail/local.mk
include src/draft/local.mk
include src/store/local.mk
include src/config/local.mk
include src/inbox/local.mk
include src/outbox/local.mk
include src/demo/local.mk
include ui/cli/local.mk
include ui/tui/local.mk
include ui/tui/reading/local.mk
include ui/tui/compose/local.mk
include ui/setup/local.mk
include doc/local.mk
include tests/local.mk
include tests/net/local.mk
include tests/drop/local.mk
include tests/submit/local.mk
include tests/support/local.mk
include tests/text/local.mk
include tests/html/local.mk
include tests/mail/local.mk
include tests/draft/local.mk
include tests/store/local.mk
include tests/config/local.mk
include tests/inbox/local.mk
include tests/tui/local.mk
include po/local.mk
