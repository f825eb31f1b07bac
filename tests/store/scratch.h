/* A throwaway home folder for each test, and the files in it. */
#ifndef STORE_SCRATCH_H
#define STORE_SCRATCH_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <glib.h>
#include <stdbool.h>

/* The folder is the working one, $HOME and, as far as it is not overridden, the XDG root. */
int scratch_enter(void **state);
int scratch_leave(void **state);
#define scratch_test(name) cmocka_unit_test_setup_teardown(name, scratch_enter, scratch_leave)

void scratch_write(const char *path, const char *text, unsigned mode);
/* An open file with no name that holds data. */
int scratch_descriptor(const char *data, size_t length);
/* The caller unrefs it. */
GBytes *scratch_read(const char *path);
size_t scratch_count(const char *folder);
unsigned scratch_mode(const char *path);

/* Makes writing past bytes fail, as a full disk would; 0 lifts the limit. */
void scratch_limit_files(size_t bytes);

void assert_file_holds(const char *path, const char *text);
/* Checks that *error has status and mentions words, then clears it. */
void assert_failure(GError **error, int status, const char *words);

#endif
