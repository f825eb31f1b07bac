/* Standard output and error for the subcommands: UTF-8 goes in, safe text in the locale comes out.
 */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

/* Prints one line on standard output, and its line end. */
void output_line(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Prints data on standard output exactly as it is. */
void output_bytes(const void *data, size_t length);

/*
 * Fails if anything printed so far could not be written. The message is "" if the reader of a pipe
 * has merely gone, as head does.
 */
bool output_flush(GError **error);

/* The width of the terminal on fd, or 0 if it is none. */
unsigned output_columns(int fd);

/* Prints "popview: message" on standard error. message may have several lines. */
void output_warn(const char *message);

/* Prints question on standard error, without a line end. */
void output_ask(const char *question);

/* Replaces the progress line, if standard error is a terminal. NULL removes it. */
void output_progress(const char *text);

#endif
