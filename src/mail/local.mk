libapp_a_SOURCES += \
	src/mail/address.c src/mail/address.h \
	src/mail/armor.c src/mail/armor.h \
	src/mail/body.c src/mail/body.h \
	src/mail/bounds.h \
	src/mail/calendar.c src/mail/calendar.h \
	src/mail/charset.c src/mail/charset.h \
	src/mail/charset_names.c \
	src/mail/convert.c src/mail/convert.h \
	src/mail/date.c src/mail/date.h \
	src/mail/describe.c src/mail/describe.h \
	src/mail/digits.c src/mail/digits.h \
	src/mail/enriched.c src/mail/enriched.h \
	src/mail/flowed.c src/mail/flowed.h \
	src/mail/garble.c src/mail/garble.h \
	src/mail/header.c src/mail/header.h \
	src/mail/heading.c src/mail/heading.h \
	src/mail/library.c src/mail/library.h \
	src/mail/mailcap.c src/mail/mailcap.h \
	src/mail/message.c src/mail/message.h \
	src/mail/page.c src/mail/page.h \
	src/mail/params.c src/mail/params.h \
	src/mail/parts.h \
	src/mail/plan.c src/mail/plan.h \
	src/mail/preview.c \
	src/mail/render.c \
	src/mail/save.c \
	src/mail/scanner.c src/mail/scanner.h \
	src/mail/smime.c src/mail/smime.h \
	src/mail/source.c src/mail/source.h \
	src/mail/span.c src/mail/span.h \
	src/mail/stateful.c src/mail/stateful.h \
	src/mail/summary.c src/mail/summary.h \
	src/mail/transfer.c src/mail/transfer.h \
	src/mail/tree.c src/mail/tree.h \
	src/mail/viewer.c src/mail/viewer.h \
	src/mail/words.c src/mail/words.h
