libapp_a_SOURCES += \
	src/config/account.c \
	src/config/account.h \
	src/config/config.c \
	src/config/config.h \
	src/config/nearest.c \
	src/config/nearest.h \
	src/config/netrc.c \
	src/config/netrc.h \
	src/config/parse.c \
	src/config/password.c \
	src/config/password.h \
	src/config/prompt.c \
	src/config/reader.h \
	src/config/sample.c \
	src/config/sample.h \
	src/config/server.c \
	src/config/settings.c \
	src/config/settings.h \
	src/config/trace.c \
	src/config/trace.h \
	src/config/url.c \
	src/config/values.c \
	src/config/values.h
