/* Sends commands, as many at once as the server can take, and remembers which are unanswered. */
#ifndef DROP_COMMAND_H
#define DROP_COMMAND_H

#include "drop/state.h"

enum command_kind {
    COMMAND_NONE,
    COMMAND_GREETING, /* never sent, only answered */
    COMMAND_STLS,
    COMMAND_CAPA,
    COMMAND_UTF8,
    COMMAND_USER,
    COMMAND_CREDENTIALS, /* PASS, APOP, AUTH or HELO */
    COMMAND_STAT,        /* or FOLD */
    COMMAND_LAST,
    COMMAND_LIST, /* these two are about every message if the number is 0 */
    COMMAND_UIDL,
    COMMAND_PROBE, /* is there a TOP? */
    COMMAND_HEADERS,
    COMMAND_PREVIEW,
    COMMAND_BODY,
    COMMAND_DELE,
    COMMAND_VERIFY, /* POP2: did ACKD take? */
    COMMAND_RSET,
    COMMAND_NOOP,
    COMMAND_QUIT
};

struct command {
    enum command_kind kind;
    uint32_t number;
    bool by_retr;  /* rather than by TOP */
    bool overlaps; /* it went out while another was unanswered */
    uint32_t cost; /* the bytes that its reply is expected to take */
    struct window_stamp stamp;
};

/* Sends it now, or when its turn comes. Set kind, and number and by_retr where they apply. */
void command_add(struct popview_drop *drop, struct command command);
void command_add_plain(struct popview_drop *drop, enum command_kind kind, uint32_t number);
/*
 * Sends a line at once, and awaits its reply unless kind is COMMAND_NONE. The trace shows only its
 * first public_length bytes.
 */
void command_send_line(struct popview_drop *drop, enum command_kind kind, struct slice line,
                       size_t public_length);
void command_await_greeting(struct popview_drop *drop);

/* These two enclose the commands of one turn. */
void command_open_flight(struct popview_drop *drop);
void command_close_flight(struct popview_drop *drop);

/* The command that the next reply answers; COMMAND_NONE if there is none. */
struct command command_current(const struct popview_drop *drop);
/* Call when its reply is over. */
void command_finish(struct popview_drop *drop);

bool command_none_pending(const struct popview_drop *drop);
/* Whether a command added now would go out now. */
bool command_can_send(const struct popview_drop *drop);
/* Whether it should, if it is for a row on screen; or if it is background work. */
bool command_has_screen_room(const struct popview_drop *drop);
bool command_has_room(const struct popview_drop *drop);

#endif
