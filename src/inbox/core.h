/* What the files of src/inbox share. Nothing outside the folder includes this. */
#ifndef INBOX_CORE_H
#define INBOX_CORE_H

#include "inbox/commit.h"
#include "inbox/inbox.h"
#include "inbox/list.h"
#include "inbox/record.h"

enum entry_flag {
    ENTRY_SEEN = 1 << 0,
    ENTRY_SEEN_CHOSEN = 1 << 1,  /* by the person in this run, so it outranks every other source */
    ENTRY_PRESENT = 1 << 2,      /* in the order and in the unread count */
    ENTRY_READER_MARK = 1 << 3,  /* marked by a reader, as a subcommand sees it */
    ENTRY_OTHER_FOLDER = 1 << 4, /* leaves the list without leaving the server */
    ENTRY_MATCHES = 1 << 5,      /* passes the filter */
    ENTRY_SHOWN = 1 << 6,        /* passed it at the last rebuild, so the person can see it */
    ENTRY_SORTED = 1 << 7,       /* stands at its place in the sorted ids */
    ENTRY_FOLD_TOGGLED = 1 << 8, /* its thread is folded the other way from the rest */
    ENTRY_DEEPENED = 1 << 9,     /* a longer TOP has been asked for */
    /* What has yet to be written. */
    ENTRY_UNSAVED_MARK = 1 << 10,
    ENTRY_UNSAVED_SEEN = 1 << 11,
    ENTRY_UNSAVED_ROW = 1 << 12,
    ENTRY_UNSAVED_TOP = 1 << 13,
    ENTRY_UNSAVED_DEPARTURE = 1 << 14,
    ENTRY_SAVE_QUEUED = 1 << 15
};

/* The inbox's side of a message. The engine holds its identity and its mark. */
struct entry {
    struct record *record; /* NULL until it is listed */
    int64_t place;         /* in the header cache; 0 if it has none */
    uint32_t rank;         /* rises with arrival */
    uint32_t position;     /* in the list, if the list has it there */
    uint32_t known;        /* a hash of its identity when that was last looked at */
    unsigned flags;
};

struct listing {
    struct filter *filter;
    struct list_order order;
    struct list_viewport viewport;
    GArray *sorted;  /* every id, in the order of the sort */
    GArray *shown;   /* ids, by position */
    GArray *threads; /* struct list_thread, by position; empty while threads are off */
    bool folded;
    bool cursor_pinned; /* to its message; until then it stays on top as rows come in */
    bool awaiting_rows; /* some row on screen is still blank */
    gint64 rebuild_at;  /* monotonic; 0 while it is up to date */
    gint64 rebuild_cost;
};

struct stores {
    char *key;
    struct state *state;
    struct header_cache *headers;
    struct message_cache *messages;
    GArray *read_keys;      /* see restore.c */
    GArray *queue;          /* ids with something unsaved */
    bool unplaced;          /* some row waits for a place in the header cache */
    bool prunable;          /* a whole listing with UIDs has been seen */
    bool pipelining_broken; /* as the state has it */
    bool has_reader_marks;  /* for a subcommand to show */
    gint64 flush_at;        /* monotonic; 0 while nothing waits */
};

/* The maildrop when it was last synchronized, to tell what is new. */
struct census {
    bool taken;
    size_t count;
    popview_id next_id;
};

struct inbox {
    const struct account *account;
    enum inbox_mode mode;
    struct popview_server *server;
    struct popview_drop *drop;
    bool started;
    char *early_password; /* given before the start */
    unsigned changes;

    GArray *entries; /* by id */
    size_t unread_count;
    bool order_changed;
    struct listing listing;
    struct stores stores;
    struct tops *tops;

    GQueue notices;
    size_t dropped_marks; /* in this turn, gathered into one notice */
    char *dropped_reason;
    bool synchronized_now; /* in this turn */
    bool refresh_asked;
    struct census census;

    GPtrArray *undo; /* see marks.c */
    struct commit_status commit;
    char *commit_message;
    enum popview_after_commit after_commit;
    struct copying *trash;

    GQueue downloads;       /* that the engine holds */
    GQueue local_downloads; /* that end without it */
    struct worker *renderer;
    struct worker *writer; /* one thread, so that copies keep their order */
    struct worker *jobs;
};

static inline bool lists_headers(const struct inbox *inbox)
{
    return inbox->mode == INBOX_READER || inbox->mode == INBOX_BATCH_HEADERS;
}

static inline popview_id id_at(const GArray *ids, size_t index)
{
    return ((const popview_id *)(const void *)ids->data)[index];
}

static inline GArray *ids_new(void)
{
    return g_array_new(false, false, sizeof(popview_id));
}

/* ---- entries.c ---- */

/* Grows the table as needed, so the pointer lasts only until a higher id is asked for. */
struct entry *entry_of(const struct inbox *inbox, popview_id id);
bool entry_has(const struct inbox *inbox, popview_id id, enum popview_message_flag flag);
void entry_set_seen(struct inbox *inbox, popview_id id, bool seen);
/* Whether the identity differs from what it was at the last call. */
bool entry_note_identity(struct inbox *inbox, popview_id id);
/* Brings ranks, presence and the unread count in line with the engine's order. */
void entries_follow_order(struct inbox *inbox);
void entries_clear(struct inbox *inbox);

/* ---- notices.c ---- */

void notice_add(struct inbox *inbox, enum inbox_notice_level level, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Turns *error, if it is set, into a warning and clears it. */
void notice_failure(struct inbox *inbox, GError **error);

/* ---- events.c ---- */

popview_event_fn events_receive;
/* Acts on what the events of one process call added up to. */
void events_conclude(struct inbox *inbox);

/* ---- restore.c ---- */

/* Hands the newest limit cached rows (SIZE_MAX: all) and the stored marks to a new drop. */
void restore_messages(struct inbox *inbox, size_t limit);
/* Applies what is stored about a message, now that more of its identity is known. */
void restore_flags(struct inbox *inbox, popview_id id);

/* ---- stores.c ---- */

/* folder is NULL for the account's own. */
void stores_open(struct inbox *inbox, const char *folder);
/* Writes all that is unsaved first. */
void stores_close(struct inbox *inbox);
/* Queues the ENTRY_UNSAVED flags in what. */
void stores_save(struct inbox *inbox, popview_id id, unsigned what);
void stores_save_marks(struct inbox *inbox);
/* Tidies the stores against a listing that the server has just confirmed. */
void stores_synchronize(struct inbox *inbox);
void stores_process(struct inbox *inbox);
/* The monotonic time at which stores_process is due, or 0. */
gint64 stores_due(const struct inbox *inbox);

/* ---- list.c and viewport.c ---- */

void listing_init(struct listing *listing);
void listing_clear(struct listing *listing);
/* More is known of a row, so it may match the filter or sort elsewhere. */
void listing_reconsider(struct inbox *inbox, popview_id id);
void listing_rebuild(struct inbox *inbox);

/* Puts the cursor back on its message after a rebuild; before is the list as it was. */
void viewport_follow(struct inbox *inbox, const GArray *before);
bool viewport_shows(const struct inbox *inbox, popview_id id);
/* Decides how soon a row's news should be painted. */
void viewport_row_arrived(struct inbox *inbox, popview_id id);

/* ---- tops.c ---- */

struct tops *tops_new(void);
void tops_free(struct tops *tops);
void tops_put(struct inbox *inbox, popview_id id, const char *data, size_t length);
/* What TOP gave, from memory or the cache, or NULL. Borrowed until the next tops call. */
GBytes *tops_get(struct inbox *inbox, popview_id id);
/* Whether the TOP ended before the first words of an HTML text, and a longer one may reach them. */
bool tops_is_too_short(struct inbox *inbox, popview_id id);

/* ---- commit.c ---- */

void commit_process(struct inbox *inbox);
void commit_conclude(struct inbox *inbox, const struct popview_event *committed);
void commit_clear(struct inbox *inbox);

/* ---- download.c ---- */

struct download;

void download_receive(const struct popview_event *event);
void download_process(struct inbox *inbox);
/* Frees every download without calling back; the drop must not be processed again. */
void download_forget_all(struct inbox *inbox);
/* The first length bytes, or NULL until that many have come. The caller unrefs it. */
GBytes *download_head(const struct download *download, size_t length);

#endif
