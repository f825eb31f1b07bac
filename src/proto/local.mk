libengine_la_SOURCES += src/proto/sasl.h
