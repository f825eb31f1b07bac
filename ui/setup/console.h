/* Talking to a person in lines, on standard input and output. All text is UTF-8. */
#ifndef SETUP_CONSOLE_H
#define SETUP_CONSOLE_H

#include <glib.h>
#include <stdbool.h>

/* A paragraph, made safe, and wrapped on a terminal. */
void console_say(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* The same on standard error. */
void console_complain(const char *text);
void console_skip_line(void);
/* An indented row of a report. The value may be untrusted bytes; an empty one prints nothing. */
void console_field(const char *label, const char *value);

/* These fail only when the input ends. An empty answer takes the proposal, if there is one. */
char *console_ask(const char *question, const char *proposal, GError **error);
bool console_confirm(const char *question, bool proposal, bool *answer, GError **error);
/* choices ends with NULL. *choice holds the proposal, and then the answer. */
bool console_choose(const char *const *choices, unsigned *choice, GError **error);

/* Fails in the words for a person who gave up. */
bool console_give_up(GError **error);

#endif
