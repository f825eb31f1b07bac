libapp_a_SOURCES += \
	src/draft/addresses.c src/draft/addresses.h \
	src/draft/author.h \
	src/draft/draft.c src/draft/draft.h src/draft/parse.c \
	src/draft/envelope.c src/draft/envelope.h \
	src/draft/quote.c src/draft/quote.h \
	src/draft/respondents.c src/draft/respondents.h \
	src/draft/start.c src/draft/start.h \
	src/draft/wire.c src/draft/wire.h \
	src/draft/wire_headers.c src/draft/wire_headers.h
