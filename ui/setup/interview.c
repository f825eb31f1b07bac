#include "setup/interview.h"

#include <string.h>

#include "base/i18n.h"
#include "config/password.h"
#include "config/settings.h"
#include "inbox/server_error.h"
#include "setup/console.h"
#include "setup/providers.h"
#include "setup/report.h"
#include "support/secret.h"

enum step {
    ASK_SERVER,
    ASK_USER,
    ASK_PASSWORD,
    TRY,
    DONE,
    GIVE_UP
};

struct interview {
    struct account *account;
    enum account_side side;
    const struct account_server *server;
    bool has_failed;
    bool wrong_encryption; /* the last try suggests the other kind of TLS */
    bool offered_token;
    bool offered_recent;
    bool is_resuming; /* the last try only lacked the password */
    GError **error;   /* set when a step gives GIVE_UP */
};

/* Settings are named here as for sending. Those for reading lack the prefix. */
static const char *setting(const struct interview *interview, const char *send_name)
{
    return interview->side == ACCOUNT_SENDING ? send_name : send_name + strlen("send-");
}

/* Explains a value that is refused. */
static bool set(struct interview *interview, const char *name, const char *value)
{
    g_autoptr(GError) refusal = NULL;

    if (!account_set(interview->account, setting(interview, name), value, &refusal))
        console_say("%s", refusal->message);
    return !refusal;
}

static bool ask_setting(struct interview *interview, const char *name, const char *question,
                        const char *proposal)
{
    for (;;) {
        g_autofree char *answer = console_ask(question, proposal, interview->error);
        if (!answer || set(interview, name, answer))
            return answer != NULL;
    }
}

/* People type "host:port" too. An IPv6 address has more than one colon, or else brackets. */
static const char *cut_port(char *host)
{
    char *colon = strrchr(host, ':');

    if (!colon || colon == host || (colon != strchr(host, ':') && colon[-1] != ']'))
        return NULL;
    *colon = '\0';
    return colon + 1;
}

static bool ask_address(struct interview *interview)
{
    const char *question =
        interview->side == ACCOUNT_SENDING ? _("Server for sending (SMTP)") : _("Server (POP3)");

    for (;;) {
        g_autofree char *host = console_ask(question, interview->server->host, interview->error);
        if (!host)
            return false;
        const char *port = cut_port(host);
        if (!set(interview, "send-host", host))
            continue;
        if (port && set(interview, "send-port", port))
            return true;
        g_autofree char *usual = g_strdup_printf("%u", interview->server->port);
        return ask_setting(interview, "send-port", _("Port"), usual);
    }
}

static bool ask_encryption(struct interview *interview, bool same_port)
{
    static const char *const names[] = {[POPVIEW_TLS_IMPLICIT] = "implicit",
                                        [POPVIEW_TLS_STARTTLS] = "starttls",
                                        [POPVIEW_TLS_NONE] = "none"};
    unsigned port = interview->server->port;
    enum popview_tls proposal = interview->server->tls;

    if (!same_port) {
        /* Without the setting, the port decides. */
        set(interview, "send-tls", NULL);
        proposal = interview->server->tls;
    } else if (interview->wrong_encryption) {
        proposal = proposal == POPVIEW_TLS_STARTTLS ? POPVIEW_TLS_IMPLICIT : POPVIEW_TLS_STARTTLS;
    }
    if (!interview->has_failed && (port == 995 || port == 110 || port == 465 || port == 587))
        return true;
    /* TRANSLATORS: the three words in parentheses are typed, so keep them. */
    if (!ask_setting(interview, "send-tls", _("Encryption (implicit, starttls or none)"),
                     names[proposal]))
        return false;
    if (interview->server->tls == POPVIEW_TLS_NONE)
        console_say(_("Without encryption, others on the network can read your mail and perhaps "
                      "your password."));
    return true;
}

static void explain_recent(void)
{
    console_say(_("Gmail and servers like it list only a batch of old mail, unless the user name "
                  "starts with \"recent:\". With it they list the last 30 days."));
}

static void use_recent(struct interview *interview)
{
    g_autofree char *user = g_strconcat("recent:", interview->server->user, NULL);

    set(interview, "send-user", user);
}

static void fit_to_provider(struct interview *interview)
{
    const struct provider *provider = provider_of_host(interview->server->host);

    set(interview, "send-auth", provider && provider->needs_oauth ? "xoauth2" : NULL);
    if (provider && provider->advice)
        console_say("%s", _(provider->advice));
    if (!interview->offered_recent &&
        provider_wants_recent(interview->server->host, interview->server->user, NULL)) {
        interview->offered_recent = true;
        explain_recent();
        use_recent(interview);
    }
}

static enum step ask_server(struct interview *interview)
{
    unsigned port = interview->server->port;

    interview->offered_token = false;
    /* What was trusted or typed for one server is not for another. */
    set(interview, "send-fingerprint", NULL);
    set(interview, "send-password", NULL);
    set(interview, "send-password-command", NULL);
    if (!ask_address(interview) || !ask_encryption(interview, interview->server->port == port))
        return GIVE_UP;
    if (interview->side == ACCOUNT_RECEIVING)
        fit_to_provider(interview);
    return ASK_USER;
}

static enum step ask_user(struct interview *interview, enum step next)
{
    return ask_setting(interview, "send-user", _("User name"), interview->server->user) ? next
                                                                                        : GIVE_UP;
}

/* Such a server may still announce USER, and whether that works cannot be told from outside. */
static bool should_offer_token(const struct interview *interview, const struct probe *probe)
{
    return interview->server->auth == POPVIEW_AUTH_AUTO && !interview->offered_token &&
           (probe->result == PROBE_NEEDS_PASSWORD ||
            probe->error.kind == POPVIEW_ERROR_UNSUPPORTED) &&
           probe_token_mechanism(probe);
}

static enum step offer_token(struct interview *interview, const struct probe *probe)
{
    bool wanted;

    interview->offered_token = true;
    if (!console_confirm(_("The server asks for OAuth tokens, not passwords. Use a token?"), true,
                         &wanted, interview->error))
        return GIVE_UP;
    if (wanted)
        set(interview, "send-auth", probe_token_mechanism(probe));
    return ASK_PASSWORD;
}

/* What works for reading is not thrown away because sending does not. */
static enum step leave(struct interview *interview)
{
    if (interview->side == ACCOUNT_RECEIVING) {
        console_give_up(interview->error);
        return GIVE_UP;
    }
    for (size_t i = 0; i < settings_count; i++)
        if (g_str_has_prefix(settings[i].name, "send-"))
            set(interview, settings[i].name, NULL);
    return DONE;
}

static enum step offer_choices(struct interview *interview, enum popview_error_kind kind)
{
    enum {
        AGAIN,
        CHANGE,
        KEEP,
        LEAVE
    };
    const char *const choices[] = {[AGAIN] = _("Try again"),
                                   [CHANGE] = _("Change the server settings"),
                                   [KEEP] = _("Keep these settings, and correct the file later"),
                                   [LEAVE] = interview->side == ACCOUNT_SENDING
                                                 ? _("Go on without sending")
                                                 : _("Leave without saving"),
                                   NULL};
    bool about_login = kind == POPVIEW_ERROR_AUTH;
    unsigned choice = about_login || kind == POPVIEW_ERROR_IN_USE ||
                              kind == POPVIEW_ERROR_LOGIN_DELAY || kind == POPVIEW_ERROR_TEMPORARY
                          ? AGAIN
                          : CHANGE;

    interview->has_failed = true;
    interview->wrong_encryption = kind == POPVIEW_ERROR_TLS;
    if (about_login)
        set(interview, "send-password", NULL);
    if (!console_choose(choices, &choice, interview->error))
        return GIVE_UP;
    if (choice == AGAIN)
        return about_login ? ask_user(interview, ASK_PASSWORD) : TRY;
    return choice == CHANGE ? ASK_SERVER : choice == KEEP ? DONE : leave(interview);
}

static enum step ask_token_command(struct interview *interview)
{
    console_say(_("popview runs a command of yours to get the OAuth token."));
    bool answered =
        ask_setting(interview, "send-password-command", _("Command that prints the token"),
                    interview->server->password_command);
    return answered ? TRY : GIVE_UP;
}

static enum step ask_password(struct interview *interview)
{
    if (interview->server->auth == POPVIEW_AUTH_XOAUTH2 ||
        interview->server->auth == POPVIEW_AUTH_OAUTHBEARER)
        return ask_token_command(interview);
    g_autofree char *prompt = g_strdup_printf("%s: ", _("Password"));
    g_autoptr(GError) silence = NULL;
    char *password = password_prompt(prompt, &silence);

    if (!password) {
        console_say("%s", silence->message);
        return offer_choices(interview, POPVIEW_ERROR_AUTH);
    }
    bool taken = set(interview, "send-password", password);
    secret_free(password);
    return taken ? TRY : ASK_PASSWORD;
}

static enum step on_failure(struct interview *interview, const struct probe *probe)
{
    g_autofree char *explanation = server_error_text(&probe->error);
    bool pin = false;

    console_say("%s", explanation);
    if (probe->error.kind == POPVIEW_ERROR_CERTIFICATE && !probe->connection.encrypted &&
        probe->connection.fingerprint[0]) {
        report_certificate(&probe->connection);
        console_say(_("Compare the fingerprint with one that the server's keeper gave you. Once it "
                      "is pinned, popview accepts this certificate and no other."));
        if (!console_confirm(_("Pin this certificate?"), false, &pin, interview->error))
            return GIVE_UP;
    }
    if (pin && set(interview, "send-fingerprint", probe->connection.fingerprint))
        return TRY;
    return offer_choices(interview, probe->error.kind);
}

static enum step on_success(struct interview *interview, const struct probe *probe)
{
    bool recent = false;

    if (!probe->mailbox) {
        console_say(_("The server is ready to take mail."));
        return DONE;
    }
    g_autofree char *size = report_mailbox_size(probe->mailbox);
    console_say(_("The login works."));
    console_field(_("Mailbox"), size);
    if (interview->offered_recent ||
        !provider_wants_recent(interview->server->host, interview->server->user, probe->mailbox))
        return DONE;
    interview->offered_recent = true;
    explain_recent();
    if (!console_confirm(_("Put \"recent:\" before the user name?"), false, &recent,
                         interview->error))
        return GIVE_UP;
    if (recent)
        use_recent(interview);
    return recent ? TRY : DONE;
}

static enum step follow_up(struct interview *interview, const struct probe *probe)
{
    if (should_offer_token(interview, probe))
        return offer_token(interview, probe);
    if (probe->result == PROBE_NEEDS_PASSWORD)
        return ASK_PASSWORD;
    return (probe->result == PROBE_WORKED ? on_success : on_failure)(interview, probe);
}

static enum step try_login(struct interview *interview)
{
    g_autoptr(GError) obstacle = NULL;
    struct probe *probe = NULL;
    char *password = NULL;

    if (password_get(interview->account, interview->side, &password, &obstacle)) {
        if (!interview->is_resuming)
            report_attempt(interview->account, interview->side);
        probe = probe_run(interview->account, interview->side, password, &obstacle);
    }
    secret_free(password);
    interview->is_resuming = probe && probe->result == PROBE_NEEDS_PASSWORD;
    if (!probe) {
        console_say("%s", obstacle->message);
        return offer_choices(interview, POPVIEW_ERROR_AUTH);
    }
    enum step next = follow_up(interview, probe);
    probe_free(probe);
    return next;
}

bool interview_run(struct account *account, enum account_side side, GError **error)
{
    struct interview interview = {
        .account = account,
        .side = side,
        .server = side == ACCOUNT_SENDING ? &account->send : &account->receive,
        .error = error,
    };
    enum step step = ASK_SERVER;

    while (step != DONE && step != GIVE_UP) {
        if (step == ASK_SERVER)
            step = ask_server(&interview);
        else if (step == ASK_USER)
            step = ask_user(&interview, TRY);
        else if (step == ASK_PASSWORD)
            step = ask_password(&interview);
        else
            step = try_login(&interview);
    }
    return step == DONE;
}
