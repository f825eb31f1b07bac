/* The state's SQLite file: its format, and opening it without harming one that we do not know. */
#ifndef STORE_STATE_FILE_H
#define STORE_STATE_FILE_H

#include <glib.h>

#include "store/database.h"

/* A result code of our own, for a format from a later version of popview. */
#define STATE_FILE_NEWER (-1)

/*
 * Opens path into *db, which must be closed even after a failure. Without create, a file that is
 * missing or still empty gives SQLITE_DONE.
 */
int state_file_open(const char *path, bool create, int wait_ms, sqlite3 **db);

/* Reads the whole file. Until this has succeeded, not even closing writes to it. */
int state_file_verify(sqlite3 *db);

/* Writes are not fsynced until this is called. Closing moves the log, so call it before that. */
bool state_file_sync_from_now(sqlite3 *db);

/* Turns a result code into a notice. Always returns false. */
bool state_file_fail(const char *path, sqlite3 *db, int code, GError **error);
bool state_file_fail_to_write(const char *path, const char *cause, GError **error);

#endif
