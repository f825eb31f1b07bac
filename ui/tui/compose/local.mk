libui_a_SOURCES += ui/tui/compose/compose.h
