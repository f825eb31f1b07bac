libapp_a_SOURCES += \
	src/inbox/commit.c src/inbox/commit.h src/inbox/copying.c src/inbox/copying.h \
	src/inbox/core.h src/inbox/destination.c src/inbox/destination.h src/inbox/download.c \
	src/inbox/download.h src/inbox/entries.c src/inbox/events.c src/inbox/filter.h \
	src/inbox/filter_match.c src/inbox/filter_parse.c src/inbox/filter_term.c \
	src/inbox/filter_tree.h src/inbox/groups.c src/inbox/groups.h src/inbox/hash.h \
	src/inbox/inbox.c src/inbox/inbox.h src/inbox/list.c src/inbox/list.h src/inbox/marks.c \
	src/inbox/marks.h src/inbox/notices.c src/inbox/reading.c src/inbox/reading.h \
	src/inbox/record.c src/inbox/record.h src/inbox/restore.c src/inbox/row.h \
	src/inbox/server_error.c src/inbox/server_error.h src/inbox/sort.c src/inbox/sort.h \
	src/inbox/stores.c src/inbox/threads.c src/inbox/threads.h src/inbox/tops.c \
	src/inbox/twins.c src/inbox/twins.h src/inbox/viewport.c
