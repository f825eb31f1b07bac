libapp_a_SOURCES += \
	src/demo/certificate.c src/demo/certificate.h \
	src/demo/demo.c src/demo/demo.h \
	src/demo/filler.c src/demo/filler.h \
	src/demo/mailbox.c src/demo/mailbox.h \
	src/demo/peer.c src/demo/peer.h \
	src/demo/samples.c src/demo/samples.h \
	src/demo/serve.h src/demo/serve_pop3.c src/demo/serve_smtp.c

DEMO_SAMPLES = \
	src/demo/samples/clutter.txt \
	src/demo/samples/html.txt \
	src/demo/samples/languages.txt \
	src/demo/samples/structure.txt \
	src/demo/samples/threads.txt \
	src/demo/samples/tour.txt
EXTRA_DIST += $(DEMO_SAMPLES)

nodist_libapp_a_SOURCES = src/demo/sample_text.c
CLEANFILES += src/demo/sample_text.c
src/demo/sample_text.c: $(DEMO_SAMPLES)
	$(AM_V_GEN)$(MKDIR_P) src/demo && { \
		echo '#include "demo/samples.h"' && \
		echo 'const unsigned char demo_sample_text[] = {' && \
		(cd $(srcdir) && od -An -v -tu1 $(DEMO_SAMPLES)) >$@.bytes && \
		sed 's/[0-9][0-9]*/&,/g' $@.bytes && rm $@.bytes && \
		echo '0};'; } >$@.tmp && mv $@.tmp $@
