#include "store/state_file.h"

#include <errno.h>
#include <sys/stat.h>

#include "base/i18n.h"
#include "support/failure.h"

#define APPLICATION_ID 1886351478 /* "popv" */
#define FORMAT_VERSION 1

enum {
    SMALLEST_PAGE = 512,
    LONGEST_LOG_PAGES = 4000
};

#define IDENTITY "uid BLOB NOT NULL, size INTEGER NOT NULL, digest INTEGER NOT NULL"
#define SET_APPLICATION_ID "PRAGMA application_id = " G_STRINGIFY(APPLICATION_ID) ";"
#define SET_FORMAT_VERSION "PRAGMA user_version = " G_STRINGIFY(FORMAT_VERSION) ";"

/* IF NOT EXISTS, because two processes may both have found the file empty. */
static const char schema[] =
    "PRAGMA journal_mode = WAL;"
    "BEGIN IMMEDIATE;"
    "CREATE TABLE IF NOT EXISTS mark (" IDENTITY ", kind INTEGER NOT NULL,"
    " PRIMARY KEY (uid, size, digest)) WITHOUT ROWID;"
    "CREATE TABLE IF NOT EXISTS seen (" IDENTITY ","
    " PRIMARY KEY (uid, size, digest)) WITHOUT ROWID;"
    "CREATE TABLE IF NOT EXISTS fetched (" IDENTITY ", destination TEXT NOT NULL,"
    " PRIMARY KEY (uid, size, digest, destination)) WITHOUT ROWID;"
    "CREATE TABLE IF NOT EXISTS fact (name TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID;"
    "" SET_APPLICATION_ID SET_FORMAT_VERSION "COMMIT;";

/* SQLITE_DONE for a database with nothing in it. */
static int check_format(sqlite3 *db)
{
    int64_t application = 0, version = 0, tables = 0;
    int code = database_run(db, "BEGIN");
    if (code == SQLITE_OK)
        code = database_number(db, "PRAGMA application_id", &application);
    if (code == SQLITE_OK)
        code = database_number(db, "PRAGMA user_version", &version);
    if (code == SQLITE_OK && version > FORMAT_VERSION)
        code = STATE_FILE_NEWER;
    if (code == SQLITE_OK)
        code = database_number(db, "SELECT count(*) FROM sqlite_master", &tables);
    database_run(db, "ROLLBACK");
    if (code != SQLITE_OK)
        return code;
    if (application == 0 && version == 0 && tables == 0)
        return SQLITE_DONE;
    return application == APPLICATION_ID && version == FORMAT_VERSION ? SQLITE_OK : SQLITE_NOTADB;
}

/*
 * An fsync can take seconds on a busy disk, and a commit needs none: it only appends to the log,
 * whose checksums drop a torn end. Moving the log into the database does need them. The log is then
 * emptied, since an unsynced write over its old pages could bring some of them back.
 */
static int empty_long_log(void *unused G_GNUC_UNUSED, sqlite3 *db, const char *name, int pages)
{
    if (pages >= LONGEST_LOG_PAGES && state_file_sync_from_now(db)) {
        sqlite3_wal_checkpoint_v2(db, name, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
        database_run(db, "PRAGMA synchronous = OFF");
    }
    return SQLITE_OK;
}

bool state_file_sync_from_now(sqlite3 *db)
{
    return database_run(db, "PRAGMA synchronous = NORMAL") == SQLITE_OK;
}

int state_file_open(const char *path, bool create, int wait_ms, sqlite3 **db)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (!exists && errno == ENOENT && !create)
        return SQLITE_DONE;
    /* SQLite takes some stumps for an empty database, and would write over them. */
    if (exists && status.st_size % SMALLEST_PAGE != 0)
        return SQLITE_CORRUPT;
    int code = database_open(path, create, db);
    if (code != SQLITE_OK)
        return code;
    if (sqlite3_db_readonly(*db, "main"))
        return SQLITE_READONLY;
    sqlite3_db_config(*db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    sqlite3_busy_timeout(*db, wait_ms);
    code = check_format(*db);
    if (code != SQLITE_OK && !(code == SQLITE_DONE && create))
        return code;
    bool empty = code == SQLITE_DONE;
    sqlite3_wal_hook(*db, empty_long_log, NULL);
    code = database_run(*db, "PRAGMA synchronous = OFF; PRAGMA cache_size = -512");
    return code == SQLITE_OK && empty ? database_run(*db, schema) : code;
}

int state_file_verify(sqlite3 *db)
{
    int64_t sound = 0;
    int code = database_number(db, "SELECT quick_check = 'ok' FROM pragma_quick_check(1)", &sound);
    if (code != SQLITE_OK)
        return code;
    if (!sound)
        return SQLITE_CORRUPT;
    return sqlite3_db_config(db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
}

bool state_file_fail_to_write(const char *path, const char *cause, GError **error)
{
    return failure_set(error, EX_IOERR,
                       _("Marks and read flags are not being saved: %s. Make room or allow "
                         "writing at %s."),
                       cause, path);
}

bool state_file_fail(const char *path, sqlite3 *db, int code, GError **error)
{
    if (code == STATE_FILE_NEWER)
        return failure_set(error, EX_DATAERR,
                           _("Marks and read flags are not being saved: a newer popview wrote "
                             "their file. Upgrade, or move %s away."),
                           path);
    if (database_is_damaged(code))
        return failure_set(error, EX_DATAERR,
                           _("Marks and read flags are not being saved: their file is damaged. To "
                             "start afresh, move %s away."),
                           path);
    if (code == SQLITE_BUSY || code == SQLITE_PROTOCOL)
        return failure_set(error, EX_TEMPFAIL,
                           _("Marks and read flags are not being saved while another program has "
                             "%s locked."),
                           path);
    return state_file_fail_to_write(path, database_cause(db, code), error);
}
