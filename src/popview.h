/*
 * libpopview: a non-blocking client engine for reading maildrops and submitting mail.
 *
 * The engine prints nothing, never exits, raises no SIGPIPE and never blocks. Each handle offers
 * descriptors and a timeout: poll them in any event loop, then call its process function. Use a
 * handle from one thread at a time.
 *
 * Structures that the engine hands out may gain members at their end, and enumerations may gain
 * values; ignore events that you do not know. Arguments are copied unless a comment says otherwise.
 */
#ifndef POPVIEW_H
#define POPVIEW_H

#include <poll.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The most descriptors that one handle asks to have polled. */
#define POPVIEW_MAX_FDS 8

const char *popview_version(void);

/* ---- Errors ---- */

enum popview_error_kind {
    POPVIEW_OK,
    POPVIEW_ERROR_MEMORY,
    POPVIEW_ERROR_SETTINGS,    /* the settings are incomplete or contradict each other */
    POPVIEW_ERROR_RESOLVE,     /* the host name has no address */
    POPVIEW_ERROR_CONNECT,     /* no address answered, or the tunnel did not start */
    POPVIEW_ERROR_TIMEOUT,     /* the server fell silent */
    POPVIEW_ERROR_CLOSED,      /* the connection was lost */
    POPVIEW_ERROR_TLS,         /* no encryption could be agreed */
    POPVIEW_ERROR_CERTIFICATE, /* the server is not proved to be the one asked for */
    POPVIEW_ERROR_AUTH,        /* the user name or password was refused */
    POPVIEW_ERROR_IN_USE,      /* another client holds the maildrop */
    POPVIEW_ERROR_LOGIN_DELAY, /* too soon after the last login */
    POPVIEW_ERROR_TEMPORARY,   /* the server has a passing fault */
    POPVIEW_ERROR_PERMANENT,   /* the server has a fault that its keeper must mend */
    POPVIEW_ERROR_UNSUPPORTED, /* the server lacks what was asked for */
    POPVIEW_ERROR_REFUSED,     /* one command was refused */
    POPVIEW_ERROR_PROTOCOL,    /* a reply was malformed or out of step */
    POPVIEW_ERROR_LIMIT,       /* a reply was larger than the engine accepts */
    POPVIEW_ERROR_GONE,        /* the message is no longer in the maildrop */
    POPVIEW_ERROR_CANCELLED,
    POPVIEW_ERROR_SOURCE /* the message to submit could not be read */
};

struct popview_error {
    enum popview_error_kind kind;
    const char *explanation;  /* ours: translated UTF-8 that names the cause and the fix */
    const char *server_words; /* untrusted bytes, "" if none: make them safe before showing them */
};

/* ---- Where to connect and how to log in ---- */

enum popview_protocol {
    POPVIEW_POP3,
    POPVIEW_POP2,
    POPVIEW_SMTP,
    POPVIEW_MTP
};
enum popview_tls {
    POPVIEW_TLS_IMPLICIT,
    POPVIEW_TLS_STARTTLS,
    POPVIEW_TLS_NONE
};

enum popview_auth {
    POPVIEW_AUTH_AUTO,
    POPVIEW_AUTH_USER,
    POPVIEW_AUTH_APOP,
    POPVIEW_AUTH_PLAIN,
    POPVIEW_AUTH_LOGIN,
    POPVIEW_AUTH_CRAM_MD5,
    POPVIEW_AUTH_SCRAM_SHA_256,
    POPVIEW_AUTH_XOAUTH2,
    POPVIEW_AUTH_OAUTHBEARER,
    POPVIEW_AUTH_EXTERNAL,
    POPVIEW_AUTH_NONE /* submission only */
};

enum popview_server_text {
    POPVIEW_HOST,
    POPVIEW_USER,
    POPVIEW_CA_FILE,     /* trusted in place of the system's authorities */
    POPVIEW_FINGERPRINT, /* SHA-256 of the certificate in hex; replaces chain and name checks */
    POPVIEW_CLIENT_CERT,
    POPVIEW_CLIENT_KEY,    /* default: inside POPVIEW_CLIENT_CERT */
    POPVIEW_TUNNEL_COMMAND /* a shell command whose input and output replace the socket */
};

struct popview_server;

/* Defaults: implicit TLS, its usual port, POPVIEW_AUTH_AUTO. NULL when memory is short. */
struct popview_server *popview_server_new(enum popview_protocol protocol);
void popview_server_free(struct popview_server *server);
/* NULL unsets. False when memory is short. */
bool popview_server_set_text(struct popview_server *server, enum popview_server_text which,
                             const char *value);
/* 0 picks the usual port for the protocol and the kind of TLS. */
void popview_server_set_port(struct popview_server *server, uint16_t port);
void popview_server_set_tls(struct popview_server *server, enum popview_tls tls);
void popview_server_set_auth(struct popview_server *server, enum popview_auth auth);
/* How long the server may stay silent in any one phase. */
void popview_server_set_timeout(struct popview_server *server, unsigned seconds);

enum popview_trace_kind {
    POPVIEW_TRACE_SENT,
    POPVIEW_TRACE_RECEIVED,
    POPVIEW_TRACE_NOTE
};

/* Gets each command, status line and change of state: untrusted bytes, no secrets, no mail. */
typedef void popview_trace_fn(void *context, enum popview_trace_kind kind, const char *line,
                              size_t length);
void popview_server_set_trace(struct popview_server *server, popview_trace_fn *trace,
                              void *context);

/* What is known of the latest connection, also a failed one. Texts are untrusted, "" if unknown. */
struct popview_connection {
    const char *address;
    uint16_t port;
    bool encrypted;
    const char *tls_version;
    const char *cipher;
    const char *subject;
    const char *issuer;
    const char *fingerprint; /* SHA-256, as POPVIEW_FINGERPRINT takes it */
    int64_t not_after;       /* UTC seconds */
};

/* ---- A maildrop ---- */

/*
 * Names a message for the life of its drop, across reconnects. Ids count up from 0 and are never
 * reused, so they can index an array.
 */
typedef uint32_t popview_id;
#define POPVIEW_NO_ID UINT32_MAX
#define POPVIEW_SIZE_UNKNOWN UINT64_MAX

/* What tells one message from another between logins. Store it whole; the UID is opaque bytes. */
struct popview_identity {
    const char *uid;
    size_t uid_length; /* 0 while unknown, or without UIDL */
    uint64_t size;     /* as the server claims, or POPVIEW_SIZE_UNKNOWN */
    uint64_t digest;   /* of the headers; 0 while unknown */
};

enum popview_message_flag {
    POPVIEW_MARKED = 1 << 0,
    POPVIEW_LISTED = 1 << 1,    /* the caller has its headers, so they are not fetched again */
    POPVIEW_CONFIRMED = 1 << 2, /* the latest login found it on the server */
    POPVIEW_REFUSED = 1 << 3,   /* the server will not hand it out; it cannot be marked */
    POPVIEW_GONE = 1 << 4,      /* it has left the maildrop and the order */
    POPVIEW_ACCESSED = 1 << 5,  /* read before, according to LAST */
    POPVIEW_IN_DOUBT = 1 << 6,  /* marked in a commit whose outcome is not known yet */
    POPVIEW_AMBIGUOUS = 1 << 7, /* nothing tells it from another, so its mark lasts one login */
    POPVIEW_OVERSIZED = 1 << 8  /* without TOP, too large to preview; retrieving it lists it */
};

enum popview_state {
    POPVIEW_STATE_NEW,
    POPVIEW_STATE_CONNECTING,
    POPVIEW_STATE_NEEDS_PASSWORD, /* see popview_drop_set_password */
    POPVIEW_STATE_LOGGING_IN,
    POPVIEW_STATE_ONLINE,
    POPVIEW_STATE_RELEASED, /* idle and logged out; logs in again on demand */
    POPVIEW_STATE_WAITING,  /* offline; tries again by itself */
    POPVIEW_STATE_FAILED,   /* offline; tries again only on popview_drop_refresh */
    POPVIEW_STATE_CLOSING,
    POPVIEW_STATE_CLOSED
};

enum popview_support {
    POPVIEW_SUPPORT_UNKNOWN,
    POPVIEW_SUPPORTED,
    POPVIEW_UNSUPPORTED
};

#define POPVIEW_EXPIRE_UNSTATED (-1)
#define POPVIEW_EXPIRE_NEVER (-2)

/* Texts are untrusted and "" when unknown. */
struct popview_status {
    enum popview_state state;
    struct popview_error error; /* why it is offline, or why the password is needed again */
    unsigned retry_in_ms;       /* while WAITING */
    bool synchronized;          /* the order and every identity reflect the latest login */
    bool committing;
    size_t count;
    size_t listed_count; /* of count, those that are LISTED, REFUSED or OVERSIZED */
    size_t marked_count;
    uint64_t total_size;
    uint64_t marked_size;

    struct popview_connection connection;
    const char *greeting;
    const char *capabilities; /* one to a line */
    const char *implementation;
    const char *mechanism;
    const char *folder;
    enum popview_support top, uidl, pipelining;
    bool pipelining_broken; /* worth remembering: see POPVIEW_OPTION_PIPELINING_BROKEN */
    bool utf8;
    bool retrieval_may_delete; /* EXPIRE 0, or no TOP */
    int expire_days;
    unsigned login_delay;   /* seconds */
    bool listing;           /* not synchronized yet, or more headers will come unasked */
    unsigned refresh_in_ms; /* while LOGIN-DELAY holds back popview_drop_refresh; else 0 */
};

enum popview_event_kind {
    /* The state changed. */
    POPVIEW_EVENT_STATE,
    /*
     * Messages entered or left the order, or it became synchronized. Arrivals are gathered, so
     * other events may name a new id a little before the order holds it.
     */
    POPVIEW_EVENT_ORDER,
    /* The identity or flags of id changed, other than by the caller's own call. */
    POPVIEW_EVENT_MESSAGE,
    /* data holds the headers of id. */
    POPVIEW_EVENT_HEADERS,
    /* data holds the headers and first lines of id. */
    POPVIEW_EVENT_PREVIEW,
    /* id has left the maildrop. Its identity stays readable. */
    POPVIEW_EVENT_GONE,
    /* The mark of id was dropped, for the reason in error. */
    POPVIEW_EVENT_MARK_DROPPED,
    /* The transfer named by tag starts, or starts over after a reconnect: discard earlier data. */
    POPVIEW_EVENT_BODY_BEGIN,
    /* data holds its next bytes: dots unstuffed, line ends as the server sent them. */
    POPVIEW_EVENT_BODY_DATA,
    /*
     * It is over, exactly once for each transfer. The data is whole only if error is NULL. Later
     * transfers may have begun by then.
     */
    POPVIEW_EVENT_BODY_END,
    /*
     * A commit is over, exactly once for each. count messages of size bytes are deleted for
     * certain. If error is set, the other marks stand; in_doubt says that QUIT went out. kept
     * counts the marks that were dropped on the way, which is an error too.
     */
    POPVIEW_EVENT_COMMITTED,
    /* A login settled a doubt: count messages of size bytes had gone, and kept are still there. */
    POPVIEW_EVENT_SETTLED
};

/* Valid during the callback only. Members that a kind does not mention are zero. */
struct popview_event {
    enum popview_event_kind kind;
    popview_id id;
    void *tag;
    const char *data;
    size_t length;
    const struct popview_error *error;
    size_t count;
    size_t kept;
    uint64_t size;
    bool in_doubt;
    bool maybe_short; /* BODY_END: a long TOP gave less than the listed size; RETR may give more */
};

/*
 * Events come only from inside popview_drop_process. The callback may call any drop function but
 * process and free; what it asks for is scheduled before any further background work.
 */
typedef void popview_event_fn(void *context, const struct popview_event *event);

enum popview_read_with {
    POPVIEW_READ_AUTO,
    POPVIEW_READ_RETR,
    POPVIEW_READ_TOP
};

enum popview_option {
    POPVIEW_OPTION_LIST_ALL,        /* fetch every header in the background; default 1 */
    POPVIEW_OPTION_PREVIEW_LINES,   /* body lines in a preview; default 40 */
    POPVIEW_OPTION_READ_WITH,       /* an enum popview_read_with */
    POPVIEW_OPTION_DEFER_DELETES,   /* hold every DELE until the commit; default 0 */
    POPVIEW_OPTION_PIPELINING,      /* use it where announced; default 1 */
    POPVIEW_OPTION_RECONNECT,       /* retry passing faults; 0: only after headway; default 1 */
    POPVIEW_OPTION_REFRESH_SECONDS, /* between checks for new mail; 0 is never; default 300 */
    POPVIEW_OPTION_RELEASE_SECONDS, /* idle time before unlocking; 0 is never; default 60 */
    POPVIEW_OPTION_LIST_BY_RETR,    /* without TOP, LIST_ALL retrieves every message; default 0 */
    /* As an earlier run found: pipelining is tried only where it would save much; default 0 */
    POPVIEW_OPTION_PIPELINING_BROKEN
};

struct popview_drop;

/* Connects at the first popview_drop_process. NULL when memory is short. */
struct popview_drop *popview_drop_new(const struct popview_server *server,
                                      popview_event_fn *on_event, void *context);
/* Closes at once and without QUIT, so nothing is deleted. No more events come. */
void popview_drop_free(struct popview_drop *drop);
void popview_drop_set_option(struct popview_drop *drop, enum popview_option option, unsigned value);
/* A password or token, given ahead of time or on NEEDS_PASSWORD. A refused one is forgotten. */
bool popview_drop_set_password(struct popview_drop *drop, const char *password);

/*
 * Adds a message from an earlier run, oldest first, before the first process call. flags may hold
 * MARKED, LISTED, IN_DOUBT and AMBIGUOUS. A login confirms it or reports it gone. POPVIEW_NO_ID on
 * failure.
 */
popview_id popview_drop_remember(struct popview_drop *drop, const struct popview_identity *identity,
                                 unsigned flags);

/* Fills fds and returns how many. Ask again after any other call. */
size_t popview_drop_fds(const struct popview_drop *drop, struct pollfd fds[POPVIEW_MAX_FDS]);
/* Milliseconds until process is due even without input: 0 for now, -1 for never. */
int popview_drop_timeout(const struct popview_drop *drop);
/* Does a few milliseconds of work at most. Harmless when nothing is due. */
void popview_drop_process(struct popview_drop *drop);

/* These three return the drop's own memory, valid until the next process call. */
const struct popview_status *popview_drop_status(struct popview_drop *drop);
/* The messages, oldest first. */
const popview_id *popview_drop_order(const struct popview_drop *drop, size_t *count);
struct popview_identity popview_drop_identity(const struct popview_drop *drop, popview_id id);

unsigned popview_drop_flags(const struct popview_drop *drop, popview_id id);
/* The server's number for the message at the latest login; 0 if it has none. */
uint32_t popview_drop_number(const struct popview_drop *drop, popview_id id);

/* Asks for one PREVIEW of each, in this order, before background work. Replaces the last wish. */
bool popview_drop_want(struct popview_drop *drop, const popview_id *ids, size_t count);
/* Makes later previews of id 20 times as long, for a message whose text starts far down. */
void popview_drop_deepen(struct popview_drop *drop, popview_id id);

enum popview_retrieve_flag {
    POPVIEW_RETRIEVE_BULK = 1 << 0,      /* one of many: after previews, before headers */
    POPVIEW_RETRIEVE_FORCE_RETR = 1 << 1 /* RETR even where a long TOP would be chosen */
};

/*
 * Streams a whole message, marked or not, in BODY events that carry tag. False: no event comes.
 * A BULK one has its digest by BODY_END, if the server gives its headers at all.
 */
bool popview_drop_retrieve(struct popview_drop *drop, popview_id id, unsigned flags, void *tag);
/* Ends that transfer with POPVIEW_ERROR_CANCELLED, reconnecting if that is quicker than waiting. */
void popview_drop_cancel(struct popview_drop *drop, const void *tag);

/* False for a message that is refused or gone, and during a commit. */
bool popview_drop_mark(struct popview_drop *drop, popview_id id, bool marked);
bool popview_drop_unmark_all(struct popview_drop *drop);

enum popview_after_commit {
    POPVIEW_THEN_STAY,
    POPVIEW_THEN_CLOSE
};

/*
 * The person's confirmation: deletes the messages that are marked now, and never any other. After
 * a failure the drop stays open, and another commit needs another call.
 */
bool popview_drop_commit(struct popview_drop *drop, enum popview_after_commit after);
/* Withdraws a commit whose QUIT has not gone out. False if it is too late. */
bool popview_drop_cancel_commit(struct popview_drop *drop);
/* Looks for new mail, or tries again while offline. Commits nothing. */
void popview_drop_refresh(struct popview_drop *drop);
/* Leaves politely and deletes nothing. The state reaches CLOSED soon, whatever the server does. */
void popview_drop_close(struct popview_drop *drop);
/* POP2 only: lists another folder, or starts in it. Commits nothing; false while there are marks.
 */
bool popview_drop_select_folder(struct popview_drop *drop, const char *name);

/* ---- Submitting one message ---- */

enum popview_outcome {
    POPVIEW_SUBMIT_WORKING,
    POPVIEW_SUBMIT_NEEDS_PASSWORD,
    POPVIEW_SUBMIT_ACCEPTED, /* for every recipient; for a probe, the login worked */
    POPVIEW_SUBMIT_FAILED,   /* nobody got it, so it is safe to send again */
    POPVIEW_SUBMIT_PARTIAL,  /* MTP only: some recipients got it */
    POPVIEW_SUBMIT_UNKNOWN   /* all of it went out and no answer came */
};

struct popview_recipient {
    const char *address;
    bool delivered;
    const char *refusal; /* the server's untrusted words, or NULL if it was not refused */
};

struct popview_submit_status {
    enum popview_outcome outcome;
    struct popview_error error;
    uint64_t sent_size;
    uint64_t total_size;
    struct popview_connection connection;
    const char *capabilities; /* untrusted, one to a line */
    const char *mechanism;
};

struct popview_submit;

/*
 * Submits the whole of the regular file message_fd, which stays the caller's and must stay open.
 * Its lines may end in LF or CRLF. If a recipient is refused before the text goes out, nobody gets
 * it. A message_fd of -1 makes a probe, which only connects and logs in. NULL when memory is short.
 */
struct popview_submit *popview_submit_new(const struct popview_server *server, const char *sender,
                                          int message_fd);
void popview_submit_free(struct popview_submit *submit);
/* Before the first process call. */
bool popview_submit_add_recipient(struct popview_submit *submit, const char *address);
bool popview_submit_set_password(struct popview_submit *submit, const char *password);
/* Stops at once. The outcome becomes FAILED, or UNKNOWN if all of the message has gone out. */
void popview_submit_cancel(struct popview_submit *submit);

/* As for a drop. There are no events: read the status after each process call. */
size_t popview_submit_fds(const struct popview_submit *submit, struct pollfd fds[POPVIEW_MAX_FDS]);
int popview_submit_timeout(const struct popview_submit *submit);
void popview_submit_process(struct popview_submit *submit);

/* These return the handle's own memory, valid until the next process call. */
const struct popview_submit_status *popview_submit_status(struct popview_submit *submit);
/* NULL past the last one. */
const struct popview_recipient *popview_submit_recipient(const struct popview_submit *submit,
                                                         size_t index);

#ifdef __cplusplus
}
#endif

#endif
