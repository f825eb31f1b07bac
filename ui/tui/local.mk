libui_a_SOURCES += \
	ui/tui/frame/action.c ui/tui/frame/action.h \
	ui/tui/frame/bar.c ui/tui/frame/bar.h \
	ui/tui/frame/complete.c ui/tui/frame/complete.h \
	ui/tui/frame/dispatch.c \
	ui/tui/frame/draw.c ui/tui/frame/draw.h \
	ui/tui/frame/frame.c ui/tui/frame/frame.h \
	ui/tui/frame/help.c \
	ui/tui/frame/host.h \
	ui/tui/frame/input.c ui/tui/frame/input.h \
	ui/tui/frame/key.c ui/tui/frame/key.h \
	ui/tui/frame/keymap.c ui/tui/frame/keymap.h \
	ui/tui/frame/line_edit.c ui/tui/frame/line_edit.h \
	ui/tui/frame/login.c ui/tui/frame/login.h \
	ui/tui/frame/loop.c \
	ui/tui/frame/message.c \
	ui/tui/frame/page.c ui/tui/frame/page.h \
	ui/tui/frame/paint.c \
	ui/tui/frame/private.h \
	ui/tui/frame/prompt.c ui/tui/frame/prompt.h \
	ui/tui/frame/prompt_draw.c \
	ui/tui/frame/prompt_state.h \
	ui/tui/frame/scroll.c ui/tui/frame/scroll.h \
	ui/tui/frame/search.c \
	ui/tui/frame/signals.c ui/tui/frame/signals.h \
	ui/tui/frame/terminal.c ui/tui/frame/terminal.h \
	ui/tui/frame/terminfo.c ui/tui/frame/terminfo.h \
	ui/tui/frame/theme.c ui/tui/frame/theme.h \
	ui/tui/frame/view.c ui/tui/frame/view.h \
	ui/tui/mailbox/accounts_view.c ui/tui/mailbox/accounts_view.h \
	ui/tui/mailbox/commands.c ui/tui/mailbox/commands.h \
	ui/tui/mailbox/connection.c ui/tui/mailbox/connection.h \
	ui/tui/mailbox/export.c ui/tui/mailbox/export.h \
	ui/tui/mailbox/groups_view.c ui/tui/mailbox/groups_view.h \
	ui/tui/mailbox/info.c ui/tui/mailbox/info.h \
	ui/tui/mailbox/legend.c ui/tui/mailbox/legend.h \
	ui/tui/mailbox/leaving.c ui/tui/mailbox/leaving.h \
	ui/tui/mailbox/list_view.c ui/tui/mailbox/list_view.h \
	ui/tui/mailbox/mailbox.h \
	ui/tui/mailbox/marking.c ui/tui/mailbox/marking.h \
	ui/tui/mailbox/narrowing.c ui/tui/mailbox/narrowing.h \
	ui/tui/mailbox/ordering.c ui/tui/mailbox/ordering.h \
	ui/tui/mailbox/preview.c ui/tui/mailbox/preview.h \
	ui/tui/mailbox/review_view.c ui/tui/mailbox/review_view.h \
	ui/tui/mailbox/row_search.c ui/tui/mailbox/row_search.h \
	ui/tui/mailbox/rows.c ui/tui/mailbox/rows.h \
	ui/tui/mailbox/session.c ui/tui/mailbox/session.h \
	ui/tui/mailbox/sight.c ui/tui/mailbox/sight.h \
	ui/tui/mailbox/summary.c ui/tui/mailbox/summary.h \
	ui/tui/manual.c ui/tui/manual.h \
	ui/tui/tui.c ui/tui/tui.h
