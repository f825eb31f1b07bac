libengine_la_SOURCES += src/base/i18n.h src/base/version.c
