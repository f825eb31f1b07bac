libengine_la_SOURCES += \
	src/drop/blame.c src/drop/blame.h \
	src/drop/command.c src/drop/command.h \
	src/drop/commit.c src/drop/commit.h \
	src/drop/credentials.c src/drop/credentials.h \
	src/drop/digest.c src/drop/digest.h \
	src/drop/drop.c \
	src/drop/heads.c src/drop/heads.h \
	src/drop/login.c src/drop/login.h \
	src/drop/marks.c src/drop/marks.h \
	src/drop/mirror.c src/drop/mirror.h \
	src/drop/process.c \
	src/drop/receive.c src/drop/receive.h \
	src/drop/reconcile.c src/drop/reconcile.h \
	src/drop/schedule.c src/drop/schedule.h \
	src/drop/session.c src/drop/session.h \
	src/drop/settle.c src/drop/settle.h \
	src/drop/state.c src/drop/state.h \
	src/drop/survey.c src/drop/survey.h \
	src/drop/table.c src/drop/table.h \
	src/drop/transfer.c src/drop/transfer.h \
	src/drop/window.c src/drop/window.h \
	src/proto/pop2.c src/proto/pop2.h \
	src/proto/pop3_meaning.c src/proto/pop3_meaning.h \
	src/proto/pop3_reader.c src/proto/pop3_reader.h \
	src/proto/pop_reply.c src/proto/pop_reply.h
