libengine_la_SOURCES += \
	src/proto/mtp.c src/proto/mtp.h \
	src/proto/sasl.c src/proto/sasl.h \
	src/proto/sasl_base64.c src/proto/sasl_base64.h \
	src/proto/sasl_md5.c src/proto/sasl_md5.h \
	src/proto/sasl_scram.c src/proto/sasl_scram.h \
	src/proto/smtp.c src/proto/smtp.h \
	src/proto/smtp_job.c src/proto/smtp_job.h \
	src/proto/smtp_reply.c src/proto/smtp_reply.h \
	src/proto/smtp_text.c src/proto/smtp_text.h
