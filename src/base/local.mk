libengine_la_SOURCES += \
	src/base/buffer.c src/base/buffer.h \
	src/base/clock.c src/base/clock.h \
	src/base/error.c src/base/error.h \
	src/base/i18n.h \
	src/base/server.c src/base/server.h \
	src/base/thread.c src/base/thread.h \
	src/base/version.c
