libengine_la_SOURCES += src/net/link.h
