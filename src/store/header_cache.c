#include "store/header_cache.h"

#include <errno.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/i18n.h"
#include "store/database.h"
#include "store/places.h"
#include "support/failure.h"
#include "support/file.h"

#define FORMAT_VERSION 1
#define HEADERS_SUFFIX ".headers"
/* Far from overflow, whatever a damaged file holds. */
#define LAST_PLACE (INT64_MAX / 2)
/* Gaps before and between places leave room for older rows, and mail that a server slips in. */
#define FIRST_PLACE (INT64_C(1) << 34)
#define PLACE_STEP 16

enum statement {
    LOAD_ROWS,
    FIND_START,
    PUT_ROW,
    DROP_ROWS,
    MOVE_ROW,
    PUT_PREVIEW,
    GET_PREVIEW,
    DROP_PREVIEWS,
    MOVE_PREVIEW,
    STATEMENTS
};

static const char *const sql[STATEMENTS] = {
    [LOAD_ROWS] = ("SELECT uid, size, digest, place, summary FROM row"
                   " WHERE place BETWEEN ?1 AND ?2 ORDER BY place"),
    [FIND_START] = "SELECT place FROM row ORDER BY place DESC LIMIT 1 OFFSET ?1",
    [PUT_ROW] = "INSERT OR REPLACE INTO row VALUES (?4, ?1, ?2, ?3, ?5)",
    [DROP_ROWS] = "DELETE FROM row WHERE place BETWEEN ?1 AND ?2",
    [MOVE_ROW] = "UPDATE OR REPLACE row SET place = ?2 WHERE place = ?1",
    [PUT_PREVIEW] = "INSERT OR REPLACE INTO preview VALUES (?1, ?2)",
    [GET_PREVIEW] = "SELECT data FROM preview WHERE place = ?1",
    [DROP_PREVIEWS] = "DELETE FROM preview WHERE place BETWEEN ?1 AND ?2",
    [MOVE_PREVIEW] = "UPDATE OR REPLACE preview SET place = ?2 WHERE place = ?1",
};

static const char tuning[] = "PRAGMA synchronous = OFF; PRAGMA cache_size = -512;"
                             "PRAGMA journal_size_limit = 1048576";

static const char schema[] =
    "PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL; BEGIN;"
    "CREATE TABLE row (place INTEGER PRIMARY KEY, uid BLOB, size INTEGER, digest INTEGER,"
    " summary BLOB);"
    "CREATE TABLE preview (place INTEGER PRIMARY KEY, data BLOB);"
    "CREATE TABLE stamp (text TEXT); INSERT INTO stamp VALUES (%Q);"
    "PRAGMA user_version = " G_STRINGIFY(FORMAT_VERSION) "; COMMIT";

struct header_cache {
    char *path;
    int lock_fd;
    bool owner; /* no other process writes, so places mean what the caller thinks */
    sqlite3 *db;
    sqlite3_stmt *statements[STATEMENTS];
    int failure; /* the first one, after which nothing is written */
    GError *unreported;
};

/* ---- Opening ---- */

static bool fail(const char *path, const char *cause, GError **error)
{
    return failure_set(error, EX_IOERR,
                       _("Headers are not being cached: %s. Make room or allow writing at %s, or "
                         "set 'cache = no'."),
                       cause, path);
}

static void remove_files(const char *database)
{
    static const char *const suffixes[] = {"", "-wal", "-shm", "-journal"};
    for (size_t i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        g_autofree char *path = g_strconcat(database, suffixes[i], NULL);
        unlink(path);
    }
}

static void discard_files(struct header_cache *cache)
{
    database_close(&cache->db, cache->statements, STATEMENTS);
    remove_files(cache->path);
}

void header_cache_erase(const char *account_key)
{
    g_autofree char *path = places_cache(account_key, HEADERS_SUFFIX);
    remove_files(path);
}

static int check_stamp(sqlite3 *db, const char *stamp)
{
    int64_t current = 0;
    char *query = sqlite3_mprintf("SELECT text = %Q AND user_version = %d"
                                  " FROM stamp, pragma_user_version",
                                  stamp, FORMAT_VERSION);
    int code = query ? database_number(db, query, &current) : SQLITE_NOMEM;
    sqlite3_free(query);
    return code == SQLITE_OK && !current ? SQLITE_NOTADB : code;
}

static int create_tables(sqlite3 *db, const char *stamp)
{
    char *script = sqlite3_mprintf(schema, stamp);
    int code = script ? database_run(db, script) : SQLITE_NOMEM;
    sqlite3_free(script);
    return code;
}

static int connect_file(struct header_cache *cache, const char *stamp, bool create)
{
    int code = database_open(cache->path, create, &cache->db);
    if (code == SQLITE_OK)
        code = database_run(cache->db, tuning);
    if (code == SQLITE_OK)
        code = create ? create_tables(cache->db, stamp) : check_stamp(cache->db, stamp);
    if (code == SQLITE_OK)
        code = database_prepare_all(cache->db, sql, cache->statements, STATEMENTS);
    return code;
}

static bool open_files(struct header_cache *cache, const char *account_key, const char *stamp,
                       GError **error)
{
    g_autofree char *lock_path = places_cache(account_key, ".lock");
    g_autofree char *folder = g_path_get_dirname(lock_path);
    cache->lock_fd = places_open_lock(lock_path);
    if (cache->lock_fd < 0)
        return fail(folder, g_strerror(errno), error);
    cache->owner = flock(cache->lock_fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
    int code = connect_file(cache, stamp, false);
    if (code != SQLITE_OK && !cache->owner) {
        database_close(&cache->db, cache->statements, STATEMENTS);
        return true;
    }
    if (code == SQLITE_CANTOPEN || database_is_damaged(code)) {
        discard_files(cache);
        code = connect_file(cache, stamp, true);
    }
    return code == SQLITE_OK || fail(folder, database_cause(cache->db, code), error);
}

struct header_cache *header_cache_open(const char *account_key, const char *stamp, GError **error)
{
    struct header_cache *cache = g_new0(struct header_cache, 1);
    cache->path = places_cache(account_key, HEADERS_SUFFIX);
    if (!open_files(cache, account_key, stamp, error))
        g_clear_pointer(&cache, header_cache_close);
    return cache;
}

void header_cache_close(struct header_cache *cache)
{
    if (!cache)
        return;
    header_cache_flush(cache, NULL);
    if (cache->owner && database_is_damaged(cache->failure))
        discard_files(cache);
    database_close(&cache->db, cache->statements, STATEMENTS);
    file_close(&cache->lock_fd);
    g_free(cache->path);
    g_free(cache);
}

/* ---- Writing ---- */

static void check(struct header_cache *cache, int code)
{
    if (code == SQLITE_OK || cache->failure != SQLITE_OK)
        return;
    cache->failure = code;
    /* Damage needs no notice: the file goes at the close, and the next run starts a new one. */
    if (cache->owner && !database_is_damaged(code))
        fail(cache->path, database_cause(cache->db, code), &cache->unreported);
    database_run(cache->db, "ROLLBACK");
}

static bool begin_writing(struct header_cache *cache)
{
    if (!cache || !cache->owner)
        return false;
    if (cache->failure == SQLITE_OK && sqlite3_get_autocommit(cache->db))
        check(cache, database_run(cache->db, "BEGIN IMMEDIATE"));
    return cache->failure == SQLITE_OK;
}

bool header_cache_flush(struct header_cache *cache, GError **error)
{
    if (!cache || !cache->db)
        return true;
    if (!sqlite3_get_autocommit(cache->db))
        check(cache, database_run(cache->db, "COMMIT"));
    if (!cache->unreported)
        return true;
    g_propagate_error(error, g_steal_pointer(&cache->unreported));
    return false;
}

static void change_places(struct header_cache *cache, enum statement which, int64_t first,
                          int64_t second)
{
    if (!begin_writing(cache))
        return;
    sqlite3_bind_int64(cache->statements[which], 1, first);
    sqlite3_bind_int64(cache->statements[which], 2, second);
    check(cache, database_finish(cache->statements[which]));
}

static void drop_range(struct header_cache *cache, int64_t first, int64_t last)
{
    change_places(cache, DROP_ROWS, first, last);
    change_places(cache, DROP_PREVIEWS, first, last);
}

void header_cache_put(struct header_cache *cache, const struct header_cache_row *row)
{
    if (row->place == 0 || !begin_writing(cache))
        return;
    sqlite3_stmt *statement = cache->statements[PUT_ROW];
    database_bind_identity(statement, &row->identity);
    sqlite3_bind_int64(statement, 4, row->place);
    sqlite3_bind_blob64(statement, 5, row->summary, row->summary_length, SQLITE_STATIC);
    check(cache, database_finish(statement));
}

void header_cache_remove(struct header_cache *cache, int64_t place)
{
    if (place != 0)
        drop_range(cache, place, place);
}

void header_cache_put_preview(struct header_cache *cache, int64_t place, const void *preview,
                              size_t length)
{
    if (place == 0 || !begin_writing(cache))
        return;
    sqlite3_stmt *statement = cache->statements[PUT_PREVIEW];
    sqlite3_bind_int64(statement, 1, place);
    sqlite3_bind_blob64(statement, 2, preview, length, SQLITE_STATIC);
    check(cache, database_finish(statement));
}

/* ---- Places ---- */

/* Whether the places rise, with room between them for the messages that have none. */
static bool has_room(const int64_t *places, size_t count)
{
    int64_t lowest = 1;
    for (size_t i = 0; i < count; i++) {
        if (places[i] != 0 && places[i] < lowest)
            return false;
        lowest = (places[i] != 0 ? places[i] : lowest) + 1;
    }
    return true;
}

static void renumber(struct header_cache *cache, int64_t *places, size_t count)
{
    int64_t highest = FIRST_PLACE;
    for (size_t i = 0; i < count; i++)
        highest = MAX(highest, places[i]);
    drop_range(cache, highest + 1, INT64_MAX);
    for (size_t i = 0; i < count; i++) {
        int64_t place = highest + PLACE_STEP * (int64_t)(i + 1);
        if (places[i] != 0) {
            change_places(cache, MOVE_ROW, places[i], place);
            change_places(cache, MOVE_PREVIEW, places[i], place);
        }
        places[i] = place;
    }
    drop_range(cache, 0, highest);
}

/* Gives places to run, which lies between two others; 0 stands for no neighbour on that side. */
static void fill_gap(struct header_cache *cache, int64_t *run, size_t count, int64_t before,
                     int64_t after)
{
    /* Whatever is stored there belongs to no message, and must not pass for the new ones'. */
    drop_range(cache, before + 1, after ? after - 1 : INT64_MAX);
    int64_t step = PLACE_STEP, place = before ? before : FIRST_PLACE;
    if (after) {
        step = MIN(PLACE_STEP, (after - before) / (int64_t)(count + 1));
        place = after - step * (int64_t)(count + 1);
    }
    for (size_t i = 0; i < count; i++)
        run[i] = place += step;
}

void header_cache_arrange(struct header_cache *cache, int64_t *places, size_t count)
{
    if (!has_room(places, count)) {
        renumber(cache, places, count);
        return;
    }
    for (size_t start = 0, end; start < count; start = end + 1) {
        for (end = start; end < count && places[end] == 0;)
            end++;
        if (end > start)
            fill_gap(cache, places + start, end - start, start ? places[start - 1] : 0,
                     end < count ? places[end] : 0);
    }
}

/* ---- Reading ---- */

static int64_t find_start(struct header_cache *cache, size_t limit)
{
    if (limit > INT32_MAX)
        return 1;
    sqlite3_stmt *statement = cache->statements[FIND_START];
    sqlite3_bind_int64(statement, 1, (int64_t)limit - 1);
    int64_t start = sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 1;
    check(cache, sqlite3_reset(statement));
    return MAX(start, 1);
}

void header_cache_load(struct header_cache *cache, size_t limit, header_cache_row_fn *visit,
                       void *context)
{
    if (!cache || !cache->db || limit == 0)
        return;
    sqlite3_stmt *statement = cache->statements[LOAD_ROWS];
    sqlite3_bind_int64(statement, 1, find_start(cache, limit));
    sqlite3_bind_int64(statement, 2, LAST_PLACE);
    for (; limit > 0 && sqlite3_step(statement) == SQLITE_ROW; limit--) {
        struct header_cache_row row = {sqlite3_column_int64(statement, 3),
                                       database_identity(statement),
                                       sqlite3_column_blob(statement, 4), 0};
        row.summary_length = (size_t)sqlite3_column_bytes(statement, 4);
        if (row.place > 0 && row.place <= LAST_PLACE)
            visit(context, &row);
    }
    check(cache, sqlite3_reset(statement));
}

GBytes *header_cache_preview(struct header_cache *cache, int64_t place)
{
    if (!cache || !cache->owner || cache->failure != SQLITE_OK)
        return NULL;
    sqlite3_stmt *statement = cache->statements[GET_PREVIEW];
    sqlite3_bind_int64(statement, 1, place);
    GBytes *preview = NULL;
    if (sqlite3_step(statement) == SQLITE_ROW) {
        const void *data = sqlite3_column_blob(statement, 0);
        preview = g_bytes_new(data, (size_t)sqlite3_column_bytes(statement, 0));
    }
    check(cache, sqlite3_reset(statement));
    return preview;
}
