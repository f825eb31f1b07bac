/* Completion of file names. */
#ifndef TUI_FRAME_COMPLETE_H
#define TUI_FRAME_COMPLETE_H

/*
 * typed, extended as far as all matching names agree; a folder gets its slash. A relative path is
 * looked up in base, or in the current folder if that is NULL. If several names match, *choices
 * lists the first few; otherwise it is NULL. The caller frees both.
 */
char *complete_path(const char *typed, const char *base, char **choices);

#endif
