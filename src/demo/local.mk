libapp_a_SOURCES += src/demo/demo.h
