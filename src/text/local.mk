libapp_a_SOURCES += \
	src/text/document.c src/text/document.h src/text/fold.c src/text/fold.h \
	src/text/layout.c src/text/layout.h src/text/links.c src/text/links.h src/text/locale.c \
	src/text/locale.h src/text/plain.c src/text/print.c src/text/print.h src/text/safe.c \
	src/text/safe.h src/text/width.c src/text/width.h
