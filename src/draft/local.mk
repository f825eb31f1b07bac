libapp_a_SOURCES += \
	src/draft/addresses.c src/draft/addresses.h \
	src/draft/author.h \
	src/draft/draft.c src/draft/draft.h src/draft/parse.c \
	src/draft/envelope.c src/draft/envelope.h \
	src/draft/quote.c src/draft/quote.h \
	src/draft/respondents.c src/draft/respondents.h \
	src/draft/start.c src/draft/start.h \
	src/draft/encode.c src/draft/encode.h \
	src/draft/encode_headers.c src/draft/encode_headers.h \
	src/draft/typed.c src/draft/typed.h
