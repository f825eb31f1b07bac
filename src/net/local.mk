libengine_la_SOURCES += \
	src/net/certificate.c src/net/certificate.h \
	src/net/diagnosis.c src/net/diagnosis.h \
	src/net/dialer.c src/net/dialer.h \
	src/net/link.c src/net/link.h \
	src/net/lookup.c src/net/lookup.h \
	src/net/tls.c src/net/tls.h \
	src/net/trust.c src/net/trust.h \
	src/net/tunnel.c src/net/tunnel.h \
	src/net/wire.c src/net/wire.h
