libapp_a_SOURCES += \
	src/support/failure.c src/support/failure.h src/support/file.c src/support/file.h \
	src/support/format.c src/support/format.h src/support/secret.c src/support/secret.h \
	src/support/shell.c src/support/shell.h src/support/stream.c src/support/stream.h \
	src/support/textfile.c src/support/textfile.h \
	src/support/tree.c src/support/tree.h src/support/worker.c src/support/worker.h
