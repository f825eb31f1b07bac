libengine_la_SOURCES += \
	src/submit/source.c src/submit/source.h \
	src/submit/submit.c
