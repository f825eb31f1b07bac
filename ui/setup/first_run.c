#include "setup/setup.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/i18n.h"
#include "config/sample.h"
#include "setup/console.h"
#include "setup/interview.h"
#include "setup/providers.h"
#include "support/file.h"
#include "support/secret.h"

static const char *domain_of(const char *address)
{
    const char *at = strrchr(address, '@');

    return at && at > address && at[1] ? at + 1 : NULL;
}

static bool propose_receiving(struct account *account, const char *address)
{
    const char *domain = domain_of(address);

    if (!domain || strpbrk(address, " \t<>,"))
        return false;
    const struct provider *provider = provider_of_domain(domain);
    g_autofree char *guess = g_strconcat("pop.", domain, NULL);
    return account_set(account, "from", address, NULL) &&
           account_set(account, "user", address, NULL) &&
           account_set(account, "host", provider ? provider->host : guess, NULL);
}

static bool ask_mail_address(struct account *account, GError **error)
{
    for (;;) {
        g_autofree char *address = console_ask(_("Your mail address"), NULL, error);
        if (!address || propose_receiving(account, address))
            return address != NULL;
        console_say(_("Give the address alone, as in alice@example.org."));
    }
}

/* pop.example.org suggests smtp.example.org, and any other name a server that does both. */
static void propose_sending(struct account *account)
{
    const char *host = account->receive.host;
    const struct provider *provider = provider_of_host(host);
    bool named_for_pop = g_str_has_prefix(host, "pop.") || g_str_has_prefix(host, "pop3.");
    g_autofree char *guess =
        named_for_pop ? g_strconcat("smtp", strchr(host, '.'), NULL) : g_strdup(host);
    g_autofree char *port = provider ? g_strdup_printf("%u", provider->send_port) : NULL;

    account_set(account, "send-host", provider ? provider->send_host : guess, NULL);
    account_set(account, "send-port", port, NULL);
}

static bool ask_about_sending(struct account *account, GError **error)
{
    bool wanted;

    console_skip_line();
    if (!console_confirm(_("Set up sending too, so that you can answer mail?"), true, &wanted,
                         error))
        return false;
    if (wanted)
        propose_sending(account);
    return !wanted || interview_run(account, ACCOUNT_SENDING, error);
}

static bool ask_about_passwords(const struct account *account, bool *keep, GError **error)
{
    *keep = false;
    if (!account->receive.password && !account->send.password)
        return true;
    console_skip_line();
    console_say(_("popview can ask for the password each time, or keep it unencrypted in a file "
                  "that only you can read. The file also explains password-command."));
    return console_confirm(_("Keep the password in the file?"), false, keep, error);
}

/* Leaves the cause of a failure in errno. */
static bool create_private_file(const char *path, const char *text)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

    if (fd < 0)
        return false;
    bool written = file_write_all(fd, text, strlen(text)) && fsync(fd) == 0;
    int cause = errno;
    file_close(&fd);
    if (!written)
        unlink(path);
    errno = cause;
    return written;
}

static bool save(const struct account *account, const char *path, bool with_passwords,
                 GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    struct account *saved = account_copy(account);
    bool go_on = true;

    if (!with_passwords) {
        account_set(saved, "password", NULL, NULL);
        account_set(saved, "send-password", NULL, NULL);
    }
    char *text = sample_file(saved);
    account_free(saved);
    while (go_on && !create_private_file(path, text)) {
        console_say(_("%s could not be written (%s). Without it, the settings last for this run "
                      "only."),
                    name, g_strerror(errno));
        if (!console_confirm(_("Try to write it again?"), false, &go_on, error)) {
            secret_free(text);
            return false;
        }
    }
    secret_free(text);
    if (go_on)
        console_say(_("The settings are saved in %s, which explains all the others too."), name);
    return true;
}

struct account *setup_first_run(struct config *config, GError **error)
{
    struct account *account = account_new("main");
    bool keep_passwords;

    console_say(_("Welcome to popview. A few questions will set up your account. Enter takes the "
                  "answer in brackets, and Ctrl-C leaves. To look around first, run: popview "
                  "--demo"));
    console_skip_line();
    if (ask_mail_address(account, error) && interview_run(account, ACCOUNT_RECEIVING, error) &&
        ask_about_sending(account, error) && ask_about_passwords(account, &keep_passwords, error) &&
        save(account, config->path, keep_passwords, error))
        return config_add_account(config, account);
    account_free(account);
    return NULL;
}
