/* The contents of ~/.popviewrc. */
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

#include "config/account.h"

/* A line of [keys] or [colors], left for the screen to check against its own tables. */
struct config_entry {
    char *name;  /* in lower case, with - for _ */
    char *value; /* trimmed; may be "" */
    const char *file;
    unsigned line;
};

struct config {
    char *path;               /* where it was looked for; NULL for config_new */
    bool found;               /* false: there is no such file, so only defaults */
    struct account *defaults; /* the settings above the first section */
    GPtrArray *accounts;      /* of struct account, owned; the first is the default */
    GArray *keys;             /* of struct config_entry, in the file's order */
    GArray *colors;           /* likewise */
};

/* Defaults only, and no accounts. */
struct config *config_new(void);
void config_free(struct config *config);

/* Reads path, or the default path if NULL; only the latter may be missing. NULL on failure. */
struct config *config_load(const char *path, GError **error);

/* Reads a file's bytes. exposed says that others can read the file, which rules out passwords. */
struct config *config_parse(const char *path, const char *bytes, size_t length, bool exposed,
                            GError **error);

/* Takes over account and returns it. */
struct account *config_add_account(struct config *config, struct account *account);

/* The account of that name, or the first if name is NULL. It stays config's. NULL on failure. */
struct account *config_find_account(const struct config *config, const char *name, GError **error);

/*
 * Adds an account for a pop:// or pops:// URL. It starts from the account with that host and user
 * if there is one, else from the defaults. It stays config's. NULL on failure.
 */
struct account *config_add_url(struct config *config, const char *url, GError **error);

/* Fails with EX_CONFIG and the message, prefixed by the entry's file and line. */
bool config_entry_fail(const struct config_entry *entry, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

#endif
