libui_a_SOURCES += \
	ui/tui/frame/action.h \
	ui/tui/frame/bar.h \
	ui/tui/frame/draw.h \
	ui/tui/frame/frame.h \
	ui/tui/frame/login.h \
	ui/tui/frame/page.h \
	ui/tui/frame/prompt.h \
	ui/tui/frame/scroll.h \
	ui/tui/frame/theme.h \
	ui/tui/frame/view.h \
	ui/tui/manual.h \
	ui/tui/tui.h
