/* One account's settings, as popviewrc(5) describes them. */
#ifndef CONFIG_ACCOUNT_H
#define CONFIG_ACCOUNT_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "config/reader.h"
#include "popview.h"

/* An account has two servers: the one that holds its mail and the one that takes what it sends. */
enum account_side {
    ACCOUNT_RECEIVING,
    ACCOUNT_SENDING
};

/* What both servers have. */
struct account_server {
    enum popview_protocol protocol;
    char *host;
    unsigned port;
    enum popview_tls tls;
    enum popview_auth auth;
    char *user;
    char *password; /* get it through config/password.h */
    char *password_command;
    char *ca_file;
    char *fingerprint;
};

/*
 * Read the members freely, and change them only through account_set. A text that is not set is
 * NULL, never "". Paths have ~ expanded. Defaults that follow from other settings are filled in:
 * port and tls from each other, and much of send from receive.
 */
struct account {
    char *name;

    struct account_server receive;
    char *client_cert;
    char *client_key;
    char *tunnel_command;
    unsigned timeout; /* seconds */
    char *folder;
    enum popview_read_with read_with;
    bool defer_deletes;
    bool pipelining;
    unsigned refresh; /* seconds; 0 is never */
    unsigned release; /* seconds; 0 is never */
    bool cache;
    uint64_t cache_size; /* bytes; 0 is off */
    char *trash;
    char *charset;

    struct account_server send;
    char *send_command;
    char *from;      /* defaults to receive.user if that is an address */
    char *signature; /* a file */
    char *sent;      /* a Maildir; by default popview/sent under XDG_DATA_HOME */
    /* No setting, but the demo's: whoever a message is for, it arrives in this mailbox. */
    bool receives_all_it_sends;

    struct reader_settings reader;

    /* Private to src/config. */
    char **given; /* for each row of the settings table: the text it was set to, or NULL */
    char *origin; /* "file:line" of the account's section, or NULL */
};

/* An account with every default. */
struct account *account_new(const char *name);
struct account *account_copy(const struct account *account);
/* Wipes the passwords. NULL is allowed. */
void account_free(struct account *account);

/* Sets one setting as the line "name = value" would. A NULL or empty value restores the default. */
bool account_set(struct account *account, const char *name, const char *value, GError **error);

/* Whether the setting was set, as opposed to left at its default. */
bool account_has(const struct account *account, const char *name);

/* Applies pop://user@host:port (STARTTLS) or pops://... to account. User and port are optional. */
bool account_set_url(struct account *account, const char *url, GError **error);

/* Fails with EX_CONFIG if that side's settings are incomplete or contradict each other. */
bool account_check(const struct account *account, enum account_side side, GError **error);

/*
 * The engine's description of one side, traced if config/trace.h was started. Calls account_check
 * first. The caller frees it with popview_server_free.
 */
struct popview_server *account_make_server(const struct account *account, enum account_side side,
                                           GError **error);

/*
 * Names the maildrop for src/store: hex digits that follow from protocol, user, host, an unusual
 * port and folder (NULL: the account's own). The caller frees it.
 */
char *account_store_key(const struct account *account, const char *folder);

#endif
