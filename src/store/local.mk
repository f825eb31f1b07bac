libapp_a_SOURCES += \
	src/store/eml.h \
	src/store/header_cache.h \
	src/store/identity.h \
	src/store/maildir.h \
	src/store/mbox.h \
	src/store/message_cache.h \
	src/store/state.h
