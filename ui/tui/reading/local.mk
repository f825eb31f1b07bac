libui_a_SOURCES += ui/tui/reading/pager.h
