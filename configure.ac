AC_PREREQ([2.69])
AC_INIT([popview], [1.0.0])
AC_CONFIG_SRCDIR([src/popview.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
: ${AR_FLAGS=cr} ${ARFLAGS=cr}
AC_SUBST([ARFLAGS])
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

AM_GNU_GETTEXT([external], [need-ngettext])
AM_GNU_GETTEXT_REQUIRE_VERSION([0.19.8])

dnl POPVIEW_NEED(PREFIX, MODULE, DEBIAN-PACKAGE): notes what is missing, so one run names it all.
AC_DEFUN([POPVIEW_NEED],
  [PKG_CHECK_MODULES([$1], [$2], [], [missing="$missing
  $2 (Debian: $3)"])])
missing=
POPVIEW_NEED([OPENSSL], [openssl >= 3.0], [libssl-dev])
POPVIEW_NEED([CURSES], [ncursesw], [libncurses-dev])
POPVIEW_NEED([GMIME], [gmime-3.0], [libgmime-3.0-dev])
POPVIEW_NEED([UCHARDET], [uchardet], [libuchardet-dev])
POPVIEW_NEED([GUMBO], [gumbo], [libgumbo-dev])
POPVIEW_NEED([SQLITE], [sqlite3], [libsqlite3-dev])
AS_IF([test -n "$missing"], [AC_MSG_ERROR([install these libraries first:$missing])])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [],
  [AC_MSG_WARN([make check needs cmocka (Debian: libcmocka-dev)])])

dnl Other projects' headers are not held to our warnings.
LIBRARY_CFLAGS=`echo " $OPENSSL_CFLAGS $CURSES_CFLAGS $GMIME_CFLAGS $UCHARDET_CFLAGS \
  $GUMBO_CFLAGS $SQLITE_CFLAGS" | sed 's/ -I/ -isystem /g; s/ -D_XOPEN_SOURCE=[[0-9]]*//'`
AC_SUBST([LIBRARY_CFLAGS])

WARNING_CFLAGS="-Wall -Wextra"
AC_ARG_ENABLE([strict],
  [AS_HELP_STRING([--enable-strict], [turn on strict warnings and make them errors])])
AS_IF([test "x$enable_strict" = xyes],
  [WARNING_CFLAGS="$WARNING_CFLAGS -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef -Wvla \
-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Werror"
   dnl Clang would also blame the casts inside GLib's macros.
   AC_CHECK_DECL([__clang__], [], [WARNING_CFLAGS="$WARNING_CFLAGS -Wcast-qual"])])
AC_SUBST([WARNING_CFLAGS])

AC_CONFIG_FILES([Makefile po/Makefile.in src/popview.pc])
AC_OUTPUT
