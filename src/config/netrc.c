#include "config/netrc.h"

#include <string.h>

#include "support/secret.h"
#include "support/textfile.h"

static const char blanks[] = " \t\n";

enum scope {
    SCOPE_OTHER,
    SCOPE_HOST,
    SCOPE_DEFAULT
};

struct scanner {
    const char *next;
    char *token; /* has room for the whole text */
};

/* A word, or text in double quotes, inside which a backslash protects the next character. */
static const char *read_token(struct scanner *scanner)
{
    const char *next = scanner->next + strspn(scanner->next, blanks);
    if (!*next)
        return NULL;
    bool quoted = *next == '"';
    size_t length = 0;
    for (next += quoted; *next && !strchr(quoted ? "\"\n" : blanks, *next); next++) {
        if (quoted && *next == '\\' && next[1] && next[1] != '\n')
            next++;
        scanner->token[length++] = *next;
    }
    scanner->token[length] = '\0';
    scanner->next = next + (quoted && *next == '"');
    return scanner->token;
}

static void skip_to(struct scanner *scanner, const char *end)
{
    const char *found = strstr(scanner->next, end);
    scanner->next = found ? found : scanner->next + strlen(scanner->next);
}

static void read_value(struct scanner *scanner, char **value)
{
    secret_free(*value);
    *value = g_strdup(read_token(scanner));
}

static bool is_word(const char *token, const char *word)
{
    return token && g_ascii_strcasecmp(token, word) == 0;
}

/* Reads up to the keyword that starts the next entry, and returns that, or NULL at the end. */
static const char *read_entry(struct scanner *scanner, struct netrc_entry *entry)
{
    for (const char *token; (token = read_token(scanner));) {
        if (is_word(token, "machine") || is_word(token, "default"))
            return token;
        if (token[0] == '#')
            skip_to(scanner, "\n");
        else if (is_word(token, "macdef"))
            skip_to(scanner, "\n\n");
        else if (is_word(token, "login") || is_word(token, "user"))
            read_value(scanner, &entry->login);
        else if (is_word(token, "password"))
            read_value(scanner, &entry->password);
        else if (is_word(token, "account") || is_word(token, "port"))
            read_token(scanner);
    }
    return NULL;
}

static bool is_wanted(const struct netrc_entry *entry, enum scope scope, const char *user)
{
    bool same_user = user && g_strcmp0(entry->login, user) == 0;
    return scope == SCOPE_HOST ? same_user || !user || !entry->login
                               : scope == SCOPE_DEFAULT && same_user;
}

struct netrc_entry netrc_search(const char *text, const char *host, const char *user)
{
    size_t room = strlen(text) + 1;
    struct scanner scanner = {text, g_malloc(room)};
    struct netrc_entry entry = {0};
    for (enum scope scope = SCOPE_OTHER;;) {
        const char *keyword = read_entry(&scanner, &entry);
        if (is_wanted(&entry, scope, user))
            break;
        netrc_entry_clear(&entry);
        if (!keyword)
            break;
        if (is_word(keyword, "default"))
            scope = SCOPE_DEFAULT;
        else
            scope = is_word(read_token(&scanner), host) ? SCOPE_HOST : SCOPE_OTHER;
    }
    explicit_bzero(scanner.token, room);
    g_free(scanner.token);
    return entry;
}

char *netrc_path(void)
{
    return g_build_filename(g_get_home_dir(), ".netrc", NULL);
}

struct netrc_entry netrc_find(const char *host, const char *user)
{
    struct netrc_entry entry = {0};
    g_autofree char *path = netrc_path();
    struct textfile file;
    if (!host || !textfile_read(path, &file))
        return entry;
    char *text = textfile_decode(file.bytes, file.length);
    if (text)
        entry = netrc_search(text, host, user);
    entry.exposed = file.exposed;
    secret_free(text);
    textfile_clear(&file);
    return entry;
}

void netrc_entry_clear(struct netrc_entry *entry)
{
    g_free(entry->login);
    secret_free(entry->password);
    *entry = (struct netrc_entry){0};
}
