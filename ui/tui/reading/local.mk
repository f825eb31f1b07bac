libui_a_SOURCES += \
	ui/tui/reading/clipboard.c \
	ui/tui/reading/clipboard.h \
	ui/tui/reading/launch.c \
	ui/tui/reading/launch.h \
	ui/tui/reading/links_view.c \
	ui/tui/reading/links_view.h \
	ui/tui/reading/pager.c \
	ui/tui/reading/pager.h \
	ui/tui/reading/part_job.c \
	ui/tui/reading/part_job.h \
	ui/tui/reading/part_runner.c \
	ui/tui/reading/part_runner.h \
	ui/tui/reading/part_text.c \
	ui/tui/reading/part_text.h \
	ui/tui/reading/parts_view.c \
	ui/tui/reading/parts_view.h \
	ui/tui/reading/progress.c \
	ui/tui/reading/progress.h \
	ui/tui/reading/text_pane.c \
	ui/tui/reading/text_pane.h
