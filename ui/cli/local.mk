libui_a_SOURCES += \
	ui/cli/batch.c ui/cli/batch.h \
	ui/cli/cli.c ui/cli/cli.h \
	ui/cli/commands.h \
	ui/cli/delete.c \
	ui/cli/fetch.c \
	ui/cli/help.c ui/cli/help.h \
	ui/cli/list.c \
	ui/cli/options.c ui/cli/options.h \
	ui/cli/output.c ui/cli/output.h \
	ui/cli/rows.c ui/cli/rows.h \
	ui/cli/selection.c ui/cli/selection.h \
	ui/cli/send.c \
	ui/cli/show.c
