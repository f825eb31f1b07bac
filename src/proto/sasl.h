/* The client's side of SASL logins, for POP3 and SMTP alike, and of APOP. No I/O. */
#ifndef PROTO_SASL_H
#define PROTO_SASL_H

#include "base/buffer.h"
#include "base/error.h"
#include "popview.h"

/* A set of mechanisms is an OR of these. */
#define SASL_BIT(auth) (1U << (auth))

/* The longest AUTH command, with its line end, that may carry an initial response. */
enum {
    SASL_POP3_LINE_LIMIT = 255,
    SASL_SMTP_LINE_LIMIT = 512
};

/* The known mechanisms in a list of names such as "PLAIN cram-md5". */
unsigned sasl_parse_offer(const char *names, size_t length);
/*
 * The best of those offered that works with a password; POPVIEW_AUTH_AUTO if there is none. Add
 * SASL_BIT(POPVIEW_AUTH_USER) where USER may be tried. Under TLS the fewest round trips win (PLAIN
 * is first); without it, what hides the password.
 */
enum popview_auth sasl_choose(unsigned offered, bool encrypted);
/* "PLAIN", "SCRAM-SHA-256" and so on, also "USER" and "APOP"; "" for AUTO and NONE. */
const char *sasl_name(enum popview_auth auth);
bool sasl_needs_password(enum popview_auth auth);

/* One exchange. The lines that it makes have no line end and are secret: never trace them. */
struct sasl;

/* server must outlive it. password is copied, and may be NULL. NULL when memory is short. */
struct sasl *sasl_new(enum popview_auth mechanism, const struct popview_server *server,
                      const char *password);
/* Wipes its secrets. Takes NULL. */
void sasl_free(struct sasl *sasl);

/* Appends "AUTH NAME" to line, with an initial response where one is allowed and fits. */
bool sasl_start(struct sasl *sasl, size_t line_limit, struct buffer *line, struct error *error);
/* True when the server's next reply should be its verdict, so other commands could follow now. */
bool sasl_said_all(const struct sasl *sasl);

enum sasl_step {
    SASL_REPLY, /* send line, even if it is empty */
    SASL_BUSY,  /* a slice of a long computation is done: call sasl_resume soon */
    SASL_FAILED /* see error, and close the connection */
};

/* Answers a challenge: the base64 text, perhaps none, after "+" or "334" and a space. */
enum sasl_step sasl_step(struct sasl *sasl, const char *challenge, size_t length,
                         struct buffer *line, struct error *error);
enum sasl_step sasl_resume(struct sasl *sasl, struct buffer *line, struct error *error);
/* Call when the server reports success. False if it still owes its own proof: do not go on. */
bool sasl_finish(const struct sasl *sasl, struct error *error);

enum {
    APOP_DIGEST_SIZE = 33
};

/* The digest in hex. False unless the greeting holds a well-formed ASCII timestamp. */
bool apop_digest(const char *greeting, size_t length, const char *password,
                 char digest[APOP_DIGEST_SIZE], struct error *error);

#endif
