/* The inside of struct popview_server, for the rest of the engine to read. */
#ifndef BASE_SERVER_H
#define BASE_SERVER_H

#include "base/error.h"
#include "popview.h"

enum {
    SERVER_TEXT_COUNT = POPVIEW_TUNNEL_COMMAND + 1,
    SERVER_HOST_SIZE = 256,
    SERVER_FINGERPRINT_SIZE = 32
};

struct popview_server {
    enum popview_protocol protocol;
    enum popview_tls tls; /* as set: see server_tls */
    enum popview_auth auth;
    uint16_t port; /* as set: see server_port */
    unsigned timeout_seconds;
    char *text[SERVER_TEXT_COUNT]; /* by enum popview_server_text; NULL if unset, never "" */
    popview_trace_fn *trace;
    void *trace_context;
};

/* Free the copy with popview_server_free. NULL when memory is short. */
struct popview_server *server_copy(const struct popview_server *server);

/*
 * False, with POPVIEW_ERROR_SETTINGS, if the settings cannot work. When it is true, a maildrop has
 * a user (unless auth is EXTERNAL), and neither host nor user holds a control character.
 */
bool server_check(const struct popview_server *server, struct error *error);
/* False, with POPVIEW_ERROR_AUTH, if the password holds a line end and so cannot go on a line. */
bool server_check_password(const char *password, struct error *error);

/* The TLS to use: none for the protocols that have none and were given a tunnel instead. */
enum popview_tls server_tls(const struct popview_server *server);
uint16_t server_port(const struct popview_server *server);
int64_t server_timeout_ms(const struct popview_server *server);
/* The host without an IPv6 address's brackets; "" if there is none. */
void server_bare_host(const struct popview_server *server, char host[SERVER_HOST_SIZE]);
/* What to call it in a message: the host, or else the tunnel command. Never NULL. */
const char *server_name(const struct popview_server *server);
bool server_submits(const struct popview_server *server);
/* Names a setting in advice: given "send-tls", it is that for submission and otherwise "tls". */
const char *server_setting(const struct popview_server *server, const char *send_name);
/* The pinned fingerprint as bytes. False if there is none or it is malformed. */
bool server_fingerprint(const struct popview_server *server,
                        unsigned char digest[SERVER_FINGERPRINT_SIZE]);

/* Hands a line, less its line end, to the trace function if any. The caller hides secrets. */
void server_trace(const struct popview_server *server, enum popview_trace_kind kind,
                  const char *line, size_t length);
/* Traces a POPVIEW_TRACE_NOTE. Notes are for debugging and are not translated. */
void server_note(const struct popview_server *server, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
