libengine_la_SOURCES += \
	src/proto/sasl.c src/proto/sasl.h \
	src/proto/sasl_base64.c src/proto/sasl_base64.h \
	src/proto/sasl_md5.c src/proto/sasl_md5.h \
	src/proto/sasl_scram.c src/proto/sasl_scram.h
