libui_a_SOURCES += ui/setup/setup.h
