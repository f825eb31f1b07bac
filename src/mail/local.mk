libapp_a_SOURCES += \
	src/mail/address.h \
	src/mail/bounds.h \
	src/mail/charset.h \
	src/mail/library.h \
	src/mail/message.h \
	src/mail/parts.h \
	src/mail/span.h \
	src/mail/summary.h \
	src/mail/viewer.h
