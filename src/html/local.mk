libapp_a_SOURCES += src/html/html.h
