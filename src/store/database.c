#include "store/database.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>

#include "support/file.h"

int database_open(const char *path, bool create, sqlite3 **db)
{
    /* SQLite would let others read a new file. Its side files take the mode of this one. */
    int fd = create ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600) : -1;
    file_close(&fd);
    return sqlite3_open_v2(path, db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
}

int database_run(sqlite3 *db, const char *sql)
{
    return sqlite3_exec(db, sql, NULL, NULL, NULL);
}

int database_number(sqlite3 *db, const char *sql, int64_t *number)
{
    sqlite3_stmt *statement;
    int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    if (code != SQLITE_OK)
        return code;
    *number = sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 0;
    return sqlite3_finalize(statement);
}

int database_prepare_all(sqlite3 *db, const char *const *sql, sqlite3_stmt **statements,
                         size_t count)
{
    int code = SQLITE_OK;
    for (size_t i = 0; i < count && code == SQLITE_OK; i++)
        code = sqlite3_prepare_v3(db, sql[i], -1, SQLITE_PREPARE_PERSISTENT, &statements[i], NULL);
    return code;
}

void database_close(sqlite3 **db, sqlite3_stmt **statements, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        sqlite3_finalize(statements[i]);
        statements[i] = NULL;
    }
    sqlite3_close(*db);
    *db = NULL;
}

int database_finish(sqlite3_stmt *statement)
{
    sqlite3_step(statement);
    return sqlite3_reset(statement);
}

void database_bind_identity(sqlite3_stmt *statement, const struct popview_identity *identity)
{
    sqlite3_bind_blob64(statement, 1, identity->uid_length ? identity->uid : "",
                        identity->uid_length, SQLITE_STATIC);
    sqlite3_bind_int64(statement, 2, (int64_t)identity->size);
    sqlite3_bind_int64(statement, 3, (int64_t)identity->digest);
}

struct popview_identity database_identity(sqlite3_stmt *statement)
{
    const char *uid = sqlite3_column_blob(statement, 0);
    return (struct popview_identity){
        .uid = uid ? uid : "",
        .uid_length = uid ? (size_t)sqlite3_column_bytes(statement, 0) : 0,
        .size = (uint64_t)sqlite3_column_int64(statement, 1),
        .digest = (uint64_t)sqlite3_column_int64(statement, 2),
    };
}

bool database_is_damaged(int code)
{
    /* Our SQL is fixed, so a plain error means that the file lacks a table or a column. */
    return code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR;
}

const char *database_cause(sqlite3 *db, int code)
{
    int system = db ? sqlite3_system_errno(db) : 0;
    if (code == SQLITE_FULL)
        return g_strerror(ENOSPC);
    if (code == SQLITE_READONLY)
        return g_strerror(EACCES);
    if ((code == SQLITE_IOERR || code == SQLITE_CANTOPEN) && system != 0)
        return g_strerror(system);
    return sqlite3_errstr(code);
}
