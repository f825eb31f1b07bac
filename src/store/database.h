/* What the state and the header cache share of SQLite. An int result is SQLite's result code. */
#ifndef STORE_DATABASE_H
#define STORE_DATABASE_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stdint.h>

#include "popview.h"

/* A missing file is made, for the owner only, if create is set. Close *db even after a failure. */
int database_open(const char *path, bool create, sqlite3 **db);

int database_run(sqlite3 *db, const char *sql);

/* Stores the first column of the first row; 0 if there is no row. */
int database_number(sqlite3 *db, const char *sql, int64_t *number);

int database_prepare_all(sqlite3 *db, const char *const *sql, sqlite3_stmt **statements,
                         size_t count);

/* Finalizes the statements and closes *db, leaving all of them NULL. */
void database_close(sqlite3 **db, sqlite3_stmt **statements, size_t count);

/* Runs a statement that returns no rows, and resets it. */
int database_finish(sqlite3_stmt *statement);

/* Binds ?1, ?2 and ?3. The UID must outlast the statement's run. */
void database_bind_identity(sqlite3_stmt *statement, const struct popview_identity *identity);
/* From columns 0, 1 and 2; valid until the next step. */
struct popview_identity database_identity(sqlite3_stmt *statement);

bool database_is_damaged(int code);

/* Why a call failed, in the system's words where it has any. */
const char *database_cause(sqlite3 *db, int code);

#endif
