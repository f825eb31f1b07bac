/*
 * A simulated world for a drop: a POP server with a mailbox, the link to it, and a clock. It is
 * linked in place of src/net and the real clock, so that any fault can be staged and hours take no
 * time. It allocates only in world_reset.
 */
#ifndef DROP_WORLD_H
#define DROP_WORLD_H

#include "popview.h"

enum {
    WORLD_SCRIPTS = 4,
    WORLD_LOG_SIZE = 1 << 16
};

struct mail {
    unsigned serial;  /* unique; in the body */
    unsigned variant; /* in the headers */
    char uid[24];
    unsigned body_lines;
    const char *text; /* sent in place of what the above would make, with CRLF line ends */
    size_t text_length;
    bool refused;
    bool present;
    /* In the present connection: */
    bool deleted, retrieved, uid_told;
};

/* Replaces the server's reply to the commands that start with command; "" is the greeting. */
struct script {
    const char *command;
    const char *reply;
    const char *then_forever; /* repeated after the reply without end */
    unsigned times;           /* 0 is always */
    bool then_close, then_silence;
    bool also_obey; /* the command has its effect all the same */
};

struct quirks {
    bool no_capa, no_top, no_uidl, no_pipelining, no_sasl;
    bool more_after_login; /* only then are TOP, UIDL and PIPELINING announced */
    bool loses_pipelined;  /* answers only the first command of each flight */
    bool lf_only, no_stuffing;
    bool deletes_retrieved; /* at QUIT */
    bool deletes_at_once;
    bool pop2;
    const char *capabilities, *user_capabilities; /* more lines, before and after login */
    unsigned enforced_delay;                      /* seconds */
    unsigned header_padding;
};

struct world {
    struct quirks quirks;
    struct script scripts[WORLD_SCRIPTS];
    struct mail *mails; /* by serial, from 1 */
    unsigned mail_count;
    unsigned *numbered; /* the serial that has each number in this connection */
    unsigned number_count;

    int64_t now;
    int round_trip;      /* ms */
    double bytes_per_ms; /* 0 is no limit */
    size_t largest_read; /* 0 is no limit */
    bool unreachable;
    int64_t cut_down_after, cut_up_after; /* bytes until the link is cut; negative is never */

    bool connected, encrypted;
    unsigned connections, logins, flights;
    int64_t logged_in_at;
    /* Called with each command before it takes effect. True refuses it. */
    bool (*on_command)(const char *line);
    /* Called as the server removes a message on the client's account. */
    void (*on_removal)(const struct mail *mail);

    char log[WORLD_LOG_SIZE]; /* the first commands: ";" between those of a flight, "|" after it */
    size_t log_length;
};

extern struct world world;

/* A well-behaved server with count messages, whose serial, variant and number are equal. */
void world_reset(unsigned count);
void world_free(void);
struct mail *world_deliver(void);
/* The text as RETR would give it. Valid until the next call. */
const char *world_text(const struct mail *mail, size_t *length);
unsigned world_remaining(void);
unsigned world_standing_deletions(void);
/* Ends the connection after what is already on its way. */
void world_hang_up(void);
void world_clear_log(void);

/* Between the link and the server. */
void server_connect(void);
void server_command(const char *line);
void pop2_server_command(const char *line);
void server_say(const char *format, ...) __attribute__((format(printf, 1, 2)));
struct mail *server_mail(unsigned number);
void server_open_mailbox(void);
void server_update(void);
void wire_send(const char *data, size_t length);
void wire_send_forever(const char *text);
void wire_fall_silent(void);

#endif
