libui_a_SOURCES += \
	ui/setup/check.c \
	ui/setup/console.c ui/setup/console.h \
	ui/setup/first_run.c \
	ui/setup/interview.c ui/setup/interview.h \
	ui/setup/probe.c ui/setup/probe.h \
	ui/setup/providers.c ui/setup/providers.h \
	ui/setup/report.c ui/setup/report.h \
	ui/setup/setup.h
