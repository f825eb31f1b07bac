#include "setup/providers.h"

#include <glib.h>
#include <string.h>

#include "base/i18n.h"

#define GMAIL_HOST "pop.gmail.com"

static const char app_password[] =
    N_("This provider wants an app password, made in your account's security settings, in place "
       "of your usual one.");
static const char switch_on[] =
    N_("This provider refuses logins until POP3 is switched on in its webmail settings.");

static const struct provider providers[] = {
    {"gmail.com googlemail.com", GMAIL_HOST, "smtp.gmail.com", 465, false,
     N_("Gmail needs POP switched on in its settings, and an app password in place of your usual "
        "one.")},
    {"outlook.com hotmail.com live.com msn.com", "outlook.office365.com", "smtp-mail.outlook.com",
     587, true, switch_on},
    {"yahoo.com ymail.com", "pop.mail.yahoo.com", "smtp.mail.yahoo.com", 465, false, app_password},
    {"aol.com", "pop.aol.com", "smtp.aol.com", 465, false, app_password},
    {"fastmail.com fastmail.fm", "pop.fastmail.com", "smtp.fastmail.com", 465, false, app_password},
    {"yandex.com yandex.ru", "pop.yandex.com", "smtp.yandex.com", 465, false, app_password},
    {"gmx.net gmx.de gmx.at gmx.ch", "pop.gmx.net", "mail.gmx.net", 587, false, switch_on},
    {"gmx.com", "pop.gmx.com", "mail.gmx.com", 587, false, switch_on},
    {"web.de", "pop3.web.de", "smtp.web.de", 587, false, switch_on},
    {"t-online.de", "securepop.t-online.de", "securesmtp.t-online.de", 465, false, NULL},
    {"posteo.de posteo.net", "posteo.de", "posteo.de", 465, false, NULL},
    {"mailbox.org", "pop3.mailbox.org", "smtp.mailbox.org", 465, false, NULL},
    {"qq.com foxmail.com", "pop.qq.com", "smtp.qq.com", 465, false, app_password},
    {"163.com", "pop.163.com", "smtp.163.com", 465, false, app_password},
};

const struct provider *provider_of_domain(const char *domain)
{
    g_autofree char *lower = g_ascii_strdown(domain, -1);

    for (size_t i = 0; i < G_N_ELEMENTS(providers); i++) {
        g_auto(GStrv) domains = g_strsplit(providers[i].domains, " ", -1);
        if (g_strv_contains((const char *const *)domains, lower))
            return &providers[i];
    }
    return NULL;
}

const struct provider *provider_of_host(const char *host)
{
    for (size_t i = 0; host && i < G_N_ELEMENTS(providers); i++)
        if (g_ascii_strcasecmp(providers[i].host, host) == 0)
            return &providers[i];
    return NULL;
}

bool provider_wants_recent(const char *host, const char *user, const struct popview_status *status)
{
    if (!user || g_str_has_prefix(user, "recent:"))
        return false;
    if (host && g_ascii_strcasecmp(host, GMAIL_HOST) == 0)
        return true;
    return status &&
           (strstr(status->greeting, "Gpop") || strstr(status->capabilities, "X-GOOGLE") ||
            (status->expire_days == 0 && status->login_delay > 0));
}
