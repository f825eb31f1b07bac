#include "store/state.h"

#include <errno.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "base/i18n.h"
#include "store/identity.h"
#include "store/places.h"
#include "store/state_file.h"
#include "support/failure.h"
#include "support/file.h"

enum {
    READER_WAIT_MS = 50,
    PATIENT_WAIT_MS = 3000,
    /* A larger file is verified before the first write instead, to keep the start quick. */
    LARGEST_VERIFIED_AT_ONCE = 1024 * 1024
};

enum statement {
    ADD_MARK,
    DROP_MARK,
    FIND_MARK,
    EACH_MARK,
    ADD_SEEN,
    DROP_SEEN,
    PRUNE_SEEN,
    FIND_SEEN,
    EACH_SEEN,
    ADD_FETCHED,
    DROP_FETCHED,
    PRUNE_FETCHED,
    FIND_FETCHED,
    EACH_FETCHED,
    SET_FACT,
    FIND_FACT,
    STATEMENTS
};

/*
 * ?1 to ?3 are an identity, ?4 a number and ?5 a text. MATCHING is identity_matches; its range
 * lets the index tell apart the messages that have no UID, whose size is always known.
 */
#define DRIFT G_STRINGIFY(IDENTITY_GREATEST_DRIFT)
#define MATCHING                                                                                   \
    " WHERE uid = ?1 AND (digest = ?3 OR digest = 0 OR ?3 = 0)"                                    \
    " AND size BETWEEN iif(?1 = x'', ?2, -1 << 63) AND iif(?1 = x'', ?2, ~(-1 << 63))"             \
    " AND (size = ?2 OR size = -1 OR ?2 = -1"                                                      \
    "      OR digest != 0 AND ?3 != 0 AND size - ?2 BETWEEN -" DRIFT " AND " DRIFT ")"
#define EXACTLY " WHERE uid = ?1 AND size = ?2 AND digest = ?3"

static const char *const sql[STATEMENTS] = {
    [ADD_MARK] = "INSERT OR REPLACE INTO mark VALUES (?1, ?2, ?3, ?4)",
    [DROP_MARK] = "DELETE FROM mark" MATCHING,
    [FIND_MARK] = "SELECT kind FROM mark" MATCHING,
    [EACH_MARK] = "SELECT uid, size, digest, kind FROM mark",
    [ADD_SEEN] = "INSERT OR IGNORE INTO seen VALUES (?1, ?2, ?3)",
    [DROP_SEEN] = "DELETE FROM seen" MATCHING,
    [PRUNE_SEEN] = "DELETE FROM seen" EXACTLY,
    [FIND_SEEN] = "SELECT 1 FROM seen" MATCHING,
    [EACH_SEEN] = "SELECT uid, size, digest FROM seen",
    [ADD_FETCHED] = "INSERT OR IGNORE INTO fetched VALUES (?1, ?2, ?3, ?5)",
    [DROP_FETCHED] = "DELETE FROM fetched" MATCHING,
    [PRUNE_FETCHED] = "DELETE FROM fetched" EXACTLY,
    [FIND_FETCHED] = "SELECT 1 FROM fetched" MATCHING " AND destination = ?5",
    [EACH_FETCHED] = "SELECT uid, size, digest FROM fetched",
    [SET_FACT] = "INSERT OR REPLACE INTO fact VALUES (?5, ?4)",
    [FIND_FACT] = "SELECT value FROM fact WHERE name = ?5",
};

static const char *const fact_names[] = {[STATE_FACT_PIPELINING_BROKEN] = "pipelining-broken"};
static const struct popview_identity nobody = {.uid = ""};

struct query {
    enum statement statement;
    struct popview_identity identity;
    int64_t number;
    const char *text;
};

struct state {
    char *path;
    enum state_role role;
    int lock_fd;
    sqlite3 *db; /* NULL until there is something to keep */
    sqlite3_stmt *statements[STATEMENTS];
    bool verified;
    GArray *changes; /* of struct query */
    GStringChunk *texts;
    int failure; /* of the latest flush, or SQLITE_OK */
    guint changes_at_failure;
};

/* ---- Opening ---- */

static void disconnect(struct state *state)
{
    if (state->db && state->verified)
        state_file_sync_from_now(state->db);
    database_close(&state->db, state->statements, STATEMENTS);
}

static int connect_file(struct state *state, bool create)
{
    int wait_ms = state->role == STATE_READER ? READER_WAIT_MS : PATIENT_WAIT_MS;
    int code = state_file_open(state->path, create, wait_ms, &state->db);
    if (code == SQLITE_OK)
        code = database_prepare_all(state->db, sql, state->statements, STATEMENTS);
    return code;
}

static int verify(struct state *state)
{
    int code = state->verified ? SQLITE_OK : state_file_verify(state->db);
    state->verified = code == SQLITE_OK;
    return code;
}

static bool take_lock(struct state *state, const char *account_key, GError **error)
{
    g_autofree char *path = places_state(account_key, ".lock");
    state->lock_fd = places_open_lock(path);
    if (state->lock_fd < 0) {
        const char *cause = g_strerror(errno);
        g_autofree char *folder = g_path_get_dirname(path);
        return state_file_fail_to_write(folder, cause, error);
    }
    /* Any other failure means a file system without locks, which is no reason to keep nothing. */
    if (state->role == STATE_READER && flock(state->lock_fd, LOCK_EX | LOCK_NB) < 0 &&
        errno == EWOULDBLOCK)
        return failure_set(error, EX_TEMPFAIL,
                           _("Another popview has this account open, so marks and read flags made "
                             "here are not being saved."));
    return true;
}

static bool open_existing(struct state *state, GError **error)
{
    int code = connect_file(state, false);
    if (code == SQLITE_DONE) {
        disconnect(state);
        return true;
    }
    struct stat status;
    if (code == SQLITE_OK && stat(state->path, &status) == 0 &&
        status.st_size <= LARGEST_VERIFIED_AT_ONCE)
        code = verify(state);
    return code == SQLITE_OK || state_file_fail(state->path, state->db, code, error);
}

struct state *state_open(const char *account_key, enum state_role role, GError **error)
{
    struct state *state = g_new0(struct state, 1);
    state->path = places_state(account_key, ".sqlite");
    state->role = role;
    state->changes = g_array_new(FALSE, FALSE, sizeof(struct query));
    state->texts = g_string_chunk_new(4096);
    if (!take_lock(state, account_key, error) || !open_existing(state, error))
        g_clear_pointer(&state, state_close);
    return state;
}

void state_close(struct state *state)
{
    if (!state)
        return;
    /* The last chance: try again whatever went wrong before, and wait longer for a lock. */
    if (!database_is_damaged(state->failure))
        state->failure = SQLITE_OK;
    if (state->db)
        sqlite3_busy_timeout(state->db, PATIENT_WAIT_MS);
    state_flush(state, NULL);
    disconnect(state);
    file_close(&state->lock_fd);
    g_array_unref(state->changes);
    g_string_chunk_free(state->texts);
    g_free(state->path);
    g_free(state);
}

/* ---- Writing ---- */

static sqlite3_stmt *bind_query(const struct state *state, const struct query *query)
{
    sqlite3_stmt *statement = state->statements[query->statement];
    int count = sqlite3_bind_parameter_count(statement);
    if (count >= 3)
        database_bind_identity(statement, &query->identity);
    if (count >= 4)
        sqlite3_bind_int64(statement, 4, query->number);
    if (count >= 5)
        sqlite3_bind_text(statement, 5, query->text, -1, SQLITE_STATIC);
    return statement;
}

static int write_changes(struct state *state)
{
    int code = state->db ? SQLITE_OK : connect_file(state, true);
    if (code == SQLITE_OK)
        code = verify(state);
    if (code == SQLITE_OK)
        code = database_run(state->db, "BEGIN IMMEDIATE");
    for (guint i = 0; code == SQLITE_OK && i < state->changes->len; i++)
        code = database_finish(bind_query(state, &g_array_index(state->changes, struct query, i)));
    return code == SQLITE_OK ? database_run(state->db, "COMMIT") : code;
}

static bool is_worth_trying(const struct state *state)
{
    if (state->changes->len == 0 || database_is_damaged(state->failure))
        return false;
    return state->failure == SQLITE_OK || state->failure == SQLITE_BUSY ||
           state->changes->len > state->changes_at_failure;
}

static void recover(struct state *state)
{
    if (!state->statements[STATEMENTS - 1]) {
        disconnect(state);
        return;
    }
    database_run(state->db, "ROLLBACK");
    /* One wait for a lock is enough; do not pay it again at every turn of the loop. */
    if (state->role == STATE_READER)
        sqlite3_busy_timeout(state->db, 0);
}

bool state_flush(struct state *state, GError **error)
{
    if (!state || !is_worth_trying(state))
        return true;
    bool failed_before = state->failure != SQLITE_OK;
    state->failure = write_changes(state);
    if (state->failure != SQLITE_OK) {
        if (!failed_before)
            state_file_fail(state->path, state->db, state->failure, error);
        state->changes_at_failure = state->changes->len;
        recover(state);
        return failed_before;
    }
    if (failed_before && state->role == STATE_READER)
        sqlite3_busy_timeout(state->db, READER_WAIT_MS);
    g_array_unref(state->changes);
    state->changes = g_array_new(FALSE, FALSE, sizeof(struct query));
    g_string_chunk_clear(state->texts);
    return true;
}

static void queue(struct state *state, struct query change)
{
    bool removes = change.statement != ADD_MARK && change.statement != ADD_SEEN &&
                   change.statement != ADD_FETCHED && change.statement != SET_FACT;
    if (removes && !state->db && state->changes->len == 0)
        return;
    if (change.identity.uid_length > 0)
        change.identity.uid = g_string_chunk_insert_len(state->texts, change.identity.uid,
                                                        (gssize)change.identity.uid_length);
    if (change.text)
        change.text = g_string_chunk_insert_const(state->texts, change.text);
    g_array_append_val(state->changes, change);
}

static void queue_for(struct state *state, enum statement statement,
                      const struct popview_identity *identity)
{
    if (state && identity_is_usable(identity))
        queue(state, (struct query){.statement = statement, .identity = *identity});
}

void state_set_mark(struct state *state, const struct popview_identity *identity,
                    enum state_mark mark)
{
    if (!state || state->role != STATE_READER || !identity_is_usable(identity))
        return;
    /* Also before adding, since it may have been stored when less of its identity was known. */
    queue_for(state, DROP_MARK, identity);
    if (mark != STATE_UNMARKED)
        queue(state, (struct query){ADD_MARK, *identity, .number = mark});
}

void state_set_read(struct state *state, const struct popview_identity *identity, bool read)
{
    queue_for(state, DROP_SEEN, identity);
    if (read)
        queue_for(state, ADD_SEEN, identity);
}

void state_set_fetched(struct state *state, const struct popview_identity *identity,
                       const char *destination)
{
    if (state && identity_is_usable(identity))
        queue(state, (struct query){ADD_FETCHED, *identity, .text = destination});
}

void state_forget(struct state *state, const struct popview_identity *identity)
{
    state_set_mark(state, identity, STATE_UNMARKED);
    queue_for(state, DROP_SEEN, identity);
    queue_for(state, DROP_FETCHED, identity);
}

void state_set_fact(struct state *state, enum state_fact fact, int64_t value)
{
    if (state)
        queue(state, (struct query){SET_FACT, nobody, value, fact_names[fact]});
}

/* ---- Reading ---- */

static int64_t look_up(struct state *state, struct query query)
{
    if (!state || !state->db)
        return 0;
    sqlite3_stmt *statement = bind_query(state, &query);
    int64_t value = sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 0;
    sqlite3_reset(statement);
    return value;
}

enum state_mark state_mark(struct state *state, const struct popview_identity *identity)
{
    if (!identity_is_usable(identity))
        return STATE_UNMARKED;
    return (enum state_mark)look_up(state, (struct query){FIND_MARK, .identity = *identity});
}

bool state_is_read(struct state *state, const struct popview_identity *identity)
{
    return identity_is_usable(identity) &&
           look_up(state, (struct query){FIND_SEEN, .identity = *identity});
}

bool state_is_fetched(struct state *state, const struct popview_identity *identity,
                      const char *destination)
{
    return identity_is_usable(identity) &&
           look_up(state, (struct query){FIND_FETCHED, *identity, .text = destination});
}

int64_t state_fact(struct state *state, enum state_fact fact)
{
    return look_up(state, (struct query){FIND_FACT, nobody, .text = fact_names[fact]});
}

static bool next_row(struct state *state, enum statement each, struct popview_identity *identity)
{
    if (!state || !state->db)
        return false;
    if (sqlite3_step(state->statements[each]) != SQLITE_ROW) {
        sqlite3_reset(state->statements[each]);
        return false;
    }
    *identity = database_identity(state->statements[each]);
    return true;
}

void state_each_mark(struct state *state, state_mark_fn *visit, void *context)
{
    for (struct popview_identity identity; next_row(state, EACH_MARK, &identity);) {
        int kind = sqlite3_column_int(state->statements[EACH_MARK], 3);
        if (kind >= STATE_MARKED && kind <= STATE_AMBIGUOUS)
            visit(context, &identity, (enum state_mark)kind);
    }
}

void state_each_read(struct state *state, state_read_fn *visit, void *context)
{
    for (struct popview_identity identity; next_row(state, EACH_SEEN, &identity);)
        visit(context, &identity);
}

void state_prune(struct state *state, state_present_fn *present, void *context)
{
    struct popview_identity identity;
    while (next_row(state, EACH_SEEN, &identity))
        if (!present(context, &identity))
            queue_for(state, PRUNE_SEEN, &identity);
    while (next_row(state, EACH_FETCHED, &identity))
        if (!present(context, &identity))
            queue_for(state, PRUNE_FETCHED, &identity);
}
