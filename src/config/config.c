#include "config/config.h"

#include <errno.h>
#include <string.h>

#include "base/i18n.h"
#include "config/nearest.h"
#include "config/netrc.h"
#include "config/settings.h"
#include "support/failure.h"
#include "support/textfile.h"

static void free_account(void *account)
{
    account_free(account);
}

static void clear_entry(void *element)
{
    struct config_entry *entry = element;
    g_free(entry->name);
    g_free(entry->value);
}

static GArray *new_entries(void)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(struct config_entry));
    g_array_set_clear_func(entries, clear_entry);
    return entries;
}

struct config *config_new(void)
{
    struct config *config = g_new0(struct config, 1);
    config->defaults = account_new("default");
    config->accounts = g_ptr_array_new_with_free_func(free_account);
    config->keys = new_entries();
    config->colors = new_entries();
    return config;
}

void config_free(struct config *config)
{
    if (!config)
        return;
    account_free(config->defaults);
    g_ptr_array_unref(config->accounts);
    g_array_unref(config->keys);
    g_array_unref(config->colors);
    g_free(config->path);
    g_free(config);
}

static char *default_path(void)
{
    return g_build_filename(g_get_home_dir(), ".popviewrc", NULL);
}

static void take_user_from_netrc(struct account *account)
{
    if (account->receive.user)
        return;
    struct netrc_entry entry = netrc_find(account->receive.host, NULL);
    account_set(account, "user", entry.login, NULL);
    netrc_entry_clear(&entry);
}

struct config *config_load(const char *path, GError **error)
{
    g_autofree char *place = path ? g_strdup(path) : default_path();
    struct textfile file;
    if (!textfile_read(place, &file)) {
        if (!path && errno == ENOENT) {
            struct config *config = config_new();
            config->path = g_steal_pointer(&place);
            return config;
        }
        failure_set(error, errno == ENOENT ? EX_NOINPUT : EX_CONFIG,
                    _("Cannot read the settings in %s: %s."), place, g_strerror(errno));
        return NULL;
    }
    struct config *config = config_parse(place, file.bytes, file.length, file.exposed, error);
    textfile_clear(&file);
    for (guint i = 0; config && i < config->accounts->len; i++)
        take_user_from_netrc(config->accounts->pdata[i]);
    return config;
}

struct account *config_add_account(struct config *config, struct account *account)
{
    g_ptr_array_add(config->accounts, account);
    return account;
}

static void fail_unknown_account(const struct config *config, const char *name, GError **error)
{
    struct nearest nearest = {.word = name};
    g_autoptr(GString) names = g_string_new("");
    for (guint i = 0; i < config->accounts->len; i++) {
        const struct account *account = config->accounts->pdata[i];
        nearest_offer(&nearest, account->name);
        g_string_append_printf(names, "%s%s", i ? ", " : "", account->name);
    }
    if (nearest.best)
        failure_set(error, EX_CONFIG,
                    _("There is no account '%s'. Did you mean '%s'? The accounts are: %s."), name,
                    nearest.best, names->str);
    else
        failure_set(error, EX_CONFIG, _("There is no account '%s'. The accounts are: %s."), name,
                    names->str);
}

struct account *config_find_account(const struct config *config, const char *name, GError **error)
{
    for (guint i = 0; i < config->accounts->len; i++) {
        struct account *account = config->accounts->pdata[i];
        if (!name || g_ascii_strcasecmp(account->name, name) == 0)
            return account;
    }
    const char *path = config->path ? config->path : "~/.popviewrc";
    if (config->accounts->len > 0)
        fail_unknown_account(config, name, error);
    else if (config->found)
        failure_set(error, EX_CONFIG,
                    _("%s has no account. Add a line '[account NAME]' with host and user below "
                      "it, or give a URL such as pops://user@host."),
                    path);
    else
        failure_set(error, EX_CONFIG,
                    _("There is no %s yet. Run 'popview' in a terminal to set up an account, or "
                      "give a URL such as pops://user@host."),
                    path);
    return NULL;
}

/* ---- An account from a URL ---- */

static bool is_same_host(const struct account *account, const struct account *other)
{
    return account->receive.host &&
           g_ascii_strcasecmp(account->receive.host, other->receive.host) == 0;
}

/* Of those with the host and the user, one that also has the port. */
static const struct account *find_match(const struct config *config, const struct account *wanted)
{
    const struct account *match = NULL;
    for (guint i = config->accounts->len; i-- > 0;) {
        const struct account *account = config->accounts->pdata[i];
        if (!is_same_host(account, wanted) ||
            (wanted->receive.user && g_strcmp0(wanted->receive.user, account->receive.user) != 0))
            continue;
        if (!match || account->receive.port == wanted->receive.port ||
            match->receive.port != wanted->receive.port)
            match = account;
    }
    return match;
}

/* Defaults that name a host or a user were written for that one: its password stays with it. */
static struct account *copy_defaults(const struct account *defaults, const struct account *wanted)
{
    struct account *account = account_copy(defaults);
    if (defaults->receive.host && !is_same_host(defaults, wanted))
        for (size_t i = 0; i < settings_count; i++)
            if (settings[i].host_bound)
                account_set(account, settings[i].name, NULL, NULL);
    if (defaults->receive.user && wanted->receive.user &&
        strcmp(defaults->receive.user, wanted->receive.user) != 0) {
        account_set(account, "password", NULL, NULL);
        account_set(account, "password-command", NULL, NULL);
    }
    return account;
}

struct account *config_add_url(struct config *config, const char *url, GError **error)
{
    struct account *wanted = account_new("");
    if (!account_set_url(wanted, url, error)) {
        account_free(wanted);
        return NULL;
    }
    const struct account *match = find_match(config, wanted);
    struct account *account = match ? account_copy(match) : copy_defaults(config->defaults, wanted);
    account_free(wanted);
    account_set_url(account, url, NULL);
    take_user_from_netrc(account);

    const struct account_server *server = &account->receive;
    g_clear_pointer(&account->origin, g_free);
    g_free(account->name);
    account->name = server->user && !strchr(server->user, '@')
                        ? g_strconcat(server->user, "@", server->host, NULL)
                        : g_strdup(server->user ? server->user : server->host);
    return config_add_account(config, account);
}

bool config_entry_fail(const struct config_entry *entry, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return failure_set(error, EX_CONFIG, "%s:%u: %s", entry->file, entry->line, message);
}
