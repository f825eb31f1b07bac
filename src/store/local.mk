libapp_a_SOURCES += \
	src/store/database.c \
	src/store/database.h \
	src/store/eml.c \
	src/store/eml.h \
	src/store/header_cache.c \
	src/store/header_cache.h \
	src/store/identity.c \
	src/store/identity.h \
	src/store/maildir.c \
	src/store/maildir.h \
	src/store/mbox.c \
	src/store/mbox.h \
	src/store/message_cache.c \
	src/store/message_cache.h \
	src/store/places.c \
	src/store/places.h \
	src/store/saving.c \
	src/store/saving.h \
	src/store/state.c \
	src/store/state.h \
	src/store/state_file.c \
	src/store/state_file.h
