libapp_a_SOURCES += \
	src/config/account.h \
	src/config/config.h \
	src/config/nearest.h \
	src/config/password.h \
	src/config/reader.h \
	src/config/sample.h \
	src/config/trace.h
