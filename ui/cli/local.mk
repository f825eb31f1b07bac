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

dist_man_MANS += doc/popview.1 doc/popviewrc.5
dist_doc_DATA += doc/popviewrc.sample

zshcompletiondir = $(datadir)/zsh/site-functions
dist_zshcompletion_DATA = doc/_popview

# bash-completion looks for NAME, NAME.bash and _NAME.
bashcompletiondir = $(datadir)/bash-completion/completions
dist_bashcompletion_DATA = doc/popview.bash
