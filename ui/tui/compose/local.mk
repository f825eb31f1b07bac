libui_a_SOURCES += \
	ui/tui/compose/compose.c ui/tui/compose/compose.h \
	ui/tui/compose/courier.c ui/tui/compose/courier.h \
	ui/tui/compose/draft_view.c ui/tui/compose/draft_view.h \
	ui/tui/compose/drafts_view.c ui/tui/compose/drafts_view.h \
	ui/tui/compose/editor.c ui/tui/compose/editor.h \
	ui/tui/compose/sheet.c ui/tui/compose/sheet.h \
	ui/tui/compose/starter.c ui/tui/compose/starter.h
