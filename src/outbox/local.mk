libapp_a_SOURCES += \
	src/outbox/by_command.c src/outbox/by_server.c src/outbox/transport.h \
	src/outbox/item.c src/outbox/item.h \
	src/outbox/sending.c src/outbox/sending.h \
	src/outbox/wording.c src/outbox/wording.h
