/*
 * The inside of a drop, shared by the files of this folder.
 *
 * Public functions only record a wish and set wake. All else happens in popview_drop_process, which
 * is why the caller may call them from an event. Likewise a fault is only recorded where it is
 * found, and the connection ends once the stack has unwound.
 */
#ifndef DROP_STATE_H
#define DROP_STATE_H

#include "base/error.h"
#include "base/server.h"
#include "drop/table.h"
#include "drop/window.h"
#include "proto/pop2.h"
#include "proto/pop3_meaning.h"
#include "proto/pop3_reader.h"

enum phase {
    PHASE_OFFLINE,
    PHASE_LOGIN,
    PHASE_ONLINE,
    PHASE_LEAVING, /* winding down without deleting */
    PHASE_OVER     /* the connection has done its job */
};

enum login_step {
    LOGIN_SECURE,
    LOGIN_ASK_OFFER,
    LOGIN_CHOOSE,
    LOGIN_CREDENTIALS,
    LOGIN_PASSWORD,
    LOGIN_ASK_AGAIN,
    LOGIN_COUNT,
    LOGIN_SENT
};

/* Message numbers that may need attention, served from the top. Empty when high is 0. */
struct span {
    uint32_t low, high;
};

struct login {
    enum login_step step;
    struct sasl *sasl;
    bool computing;
    bool chained; /* a command went out before the one ahead was answered */
};

struct pipeline {
    struct buffer awaited; /* struct command: sent, and not fully answered */
    struct buffer backlog; /* struct command: to be sent in their turn */
    uint64_t cost, screen_cost;
    bool flight_open;    /* this turn found nothing awaited */
    bool overlapped;     /* the latest flight had more than one command */
    bool in_reply;       /* the first awaited command was accepted, and more of its reply is due */
    uint64_t reply_size; /* so far: bytes of a message, or lines of a listing */
    int64_t heard_at;    /* or when the wait began, if that is later */
    bool after_text;     /* the last thing heard was the end of a multi-line reply */
    bool lost_step;      /* replies may have been taken for the wrong commands' */
};

struct survey {
    bool searching;   /* messages from before must be found again */
    bool whole_asked; /* LIST and UIDL went out without a number */
    bool singly_refused;
    bool uids_missing;
    uint32_t unidentified, doubtful;
    int64_t shift;     /* present less former number, of the message found last */
    uint32_t accessed; /* as LAST says */
};

struct mirror {
    size_t unanswered, acknowledged; /* DELEs since the last RSET */
    bool reset_due, was_reset;
    bool read_only;    /* POP2: a message was still there after its ACKD */
    bool just_refused; /* the latest reply was a refusal, perhaps the server's last words */
    struct error refusal;
};

/* One connection. All zero while there is none. */
struct session {
    struct link *link;
    enum phase phase;
    struct error fault;
    struct buffer input;
    struct pop3_reader pop3;
    struct pop2_reader pop2;
    struct login login;
    struct pipeline pipeline;
    struct survey survey;
    struct mirror mirror;
    struct span to_identify, to_list, to_mirror;

    struct buffer head;  /* the start of the message that is arriving */
    unsigned top_probes; /* unanswered */
    bool top_trusted;    /* a refusal of TOP is about the message */
    bool retrieved;      /* RETR went out */
    bool quitting;       /* QUIT went out */
    bool progressed;
    int64_t abandon_at; /* when to stop waiting out a cancelled transfer; 0 if there is none */
};

struct transfer_queue {
    struct transfer *first, *last;
};

struct transfers {
    struct transfer_queue urgent, bulk;
    struct transfer_queue asked;    /* in the order of their commands */
    struct transfer_queue received; /* and not yet known to be whole */
    bool sweep_due;
};

struct commit {
    bool active;
    bool irrevocable; /* the server may act on it now */
    enum popview_after_commit after;
    size_t dropped;
    unsigned faults;
};

/* What connections have taught about the server. */
struct lore {
    struct pop3_capabilities offer;
    struct buffer offer_text;
    bool offer_known, offer_avoided;
    unsigned offer_strikes;
    char greeting[512];
    enum popview_auth mechanism;
    bool utf8;
    enum popview_support top, uidl;
    bool top_proven;
    unsigned list_refusals, uidl_refusals; /* in a row */
    bool reset_refused;
    bool delay_enforced;

    unsigned overlaps_answered;
    bool pipelining_proven, pipelining_avoided, pipelining_broken, chaining_avoided;
    bool pipelining_final; /* once avoided, it is not tried again */
    unsigned pipelining_strikes;
    popview_id suspect; /* the message that was being asked for at the latest fault */
    unsigned suspect_strikes;

    uint64_t claimed_size; /* by STAT */
    uint32_t header_cost, preview_cost;
};

struct options {
    bool list_all, list_by_retr, defer_deletes, pipelining, reconnect;
    unsigned preview_lines, refresh_seconds, release_seconds;
    enum popview_read_with read_with;
};

struct popview_drop {
    struct popview_server *server;
    popview_event_fn *on_event;
    void *context;
    struct options options;
    struct buffer password;
    bool has_password;
    char *folder;
    bool folder_changed; /* since this connection began */

    struct table table;
    bool synchronized;
    bool order_changed;
    int64_t order_due;  /* the earliest time to tell of that */
    struct buffer wish; /* popview_id: the previews asked for */
    size_t wish_done;   /* those before this one need no more attention */
    struct transfers transfers;
    struct commit commit;
    unsigned withdrawn_commits; /* whose event is still owed */

    struct session session;
    struct link *closed_link; /* the last one, for its description */
    struct lore lore;
    struct window window;

    enum popview_state state;
    struct error error;
    bool wake;
    bool stirred; /* the caller has asked for something, so the drop is not idle */
    bool hurry;   /* someone is waiting, so skip the back-off once */
    bool refresh_asked, close_asked;
    unsigned logins, failures;
    int64_t now; /* when this turn began, or input last came */
    int64_t logged_in_at, checked_at, active_at, retry_at, close_by;

    struct popview_status status;
};

void drop_emit(struct popview_drop *drop, struct popview_event event);
void drop_emit_id(struct popview_drop *drop, enum popview_event_kind kind, popview_id id);
void drop_set_state(struct popview_drop *drop, enum popview_state state);
/* Rebuilds the order and tells the caller. */
void drop_publish_order(struct popview_drop *drop);

/* Records why the connection must end, unless a reason is known already. words may be NULL. */
void drop_fail(struct popview_drop *drop, enum popview_error_kind kind, const struct slice *words,
               const char *explanation);
void drop_fail_memory(struct popview_drop *drop);

static inline bool drop_failed(const struct popview_drop *drop)
{
    return drop->session.fault.kind != POPVIEW_OK;
}

static inline bool drop_is_pop2(const struct popview_drop *drop)
{
    return drop->server->protocol == POPVIEW_POP2;
}

static inline bool drop_may_have_top(const struct popview_drop *drop)
{
    return drop->lore.top != POPVIEW_UNSUPPORTED;
}

bool drop_pipelines(const struct popview_drop *drop);
/* Whether the server has announced EXPIRE 0, or might have if it had been asked. */
bool drop_may_expire_at_once(const struct popview_drop *drop);
/* Whether a QUIT now might delete mail that was merely read. */
bool drop_is_tainted(const struct popview_drop *drop);
bool drop_lists_unasked(const struct popview_drop *drop);
/* Whether identities or headers are still to come without being asked for. */
bool drop_is_listing(const struct popview_drop *drop);
/* Whether the caller may pass this id. */
bool drop_has_message(const struct popview_drop *drop, popview_id id);

void span_add(struct span *span, uint32_t number);
struct span span_all(const struct popview_drop *drop);

#endif
