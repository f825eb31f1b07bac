/* Logins and passwords from ~/.netrc. */
#ifndef CONFIG_NETRC_H
#define CONFIG_NETRC_H

#include <stdbool.h>

/* A text that the file does not give is NULL. */
struct netrc_entry {
    char *login;
    char *password;
    bool exposed; /* other users can read the file, so its password must not be used */
};

/*
 * The first entry for host whose login is user, or is not given; a NULL user takes any. The default
 * entry counts only if it names user. Clear the result with netrc_entry_clear.
 */
struct netrc_entry netrc_search(const char *text, const char *host, const char *user);

/* The same in ~/.netrc. A missing or unreadable file has no entries. */
struct netrc_entry netrc_find(const char *host, const char *user);

void netrc_entry_clear(struct netrc_entry *entry);

/* The caller frees it. */
char *netrc_path(void);

#endif
