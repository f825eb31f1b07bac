#include "drop/credentials.h"

#include "base/i18n.h"
#include "drop/command.h"
#include "net/link.h"
#include "proto/sasl.h"

#include <openssl/crypto.h>
#include <string.h>

#define TOKEN_MECHANISMS (SASL_BIT(POPVIEW_AUTH_XOAUTH2) | SASL_BIT(POPVIEW_AUTH_OAUTHBEARER))

static enum popview_auth best_offered(struct popview_drop *drop)
{
    const struct pop3_capabilities *offer = &drop->lore.offer;
    unsigned offered = offer->mechanisms | (offer->user ? SASL_BIT(POPVIEW_AUTH_USER) : 0);
    enum popview_auth best = sasl_choose(offered, link_connection(drop->session.link)->encrypted);

    if (best == POPVIEW_AUTH_AUTO && offered & TOKEN_MECHANISMS)
        drop_fail(drop, POPVIEW_ERROR_UNSUPPORTED, NULL,
                  _("The server takes OAuth tokens only. Set auth = xoauth2 or oauthbearer, and a "
                    "password-command that prints the token."));
    return best == POPVIEW_AUTH_AUTO ? POPVIEW_AUTH_USER : best;
}

bool credentials_choose(struct popview_drop *drop)
{
    enum popview_auth mechanism = drop_is_pop2(drop) ? POPVIEW_AUTH_USER : drop->server->auth;

    drop->lore.mechanism = mechanism == POPVIEW_AUTH_AUTO ? best_offered(drop) : mechanism;
    if (drop_failed(drop))
        return false;
    if (!drop->has_password && sasl_needs_password(drop->lore.mechanism)) {
        error_clear(&drop->error);
        drop_set_state(drop, POPVIEW_STATE_NEEDS_PASSWORD);
        return false;
    }
    drop_set_state(drop, POPVIEW_STATE_LOGGING_IN);
    return server_check_password(buffer_data(&drop->password), &drop->session.fault);
}

/* Sends the line if it was made, and frees it. The trace shows its first public_words. */
static void send_made(struct popview_drop *drop, enum command_kind kind, struct buffer *line,
                      bool made, unsigned public_words)
{
    struct slice text = {buffer_data(line), buffer_length(line)};
    size_t shown = 0;

    for (; shown < text.length && public_words > 0; shown++)
        public_words -= text.data[shown] == ' ';
    if (made)
        command_send_line(drop, kind, text, shown);
    else
        drop_fail_memory(drop);
    buffer_free(line);
}

static bool make_apop(struct popview_drop *drop, struct buffer *line)
{
    char digest[APOP_DIGEST_SIZE];
    bool made = apop_digest(drop->lore.greeting, strlen(drop->lore.greeting),
                            buffer_data(&drop->password), digest, &drop->session.fault) &&
                buffer_printf(line, "APOP %s %s", drop->server->text[POPVIEW_USER], digest);

    OPENSSL_cleanse(digest, sizeof digest);
    return made;
}

static bool make_auth(struct popview_drop *drop, struct buffer *line)
{
    struct login *login = &drop->session.login;

    login->sasl = sasl_new(drop->lore.mechanism, drop->server,
                           drop->has_password ? buffer_data(&drop->password) : NULL);
    return login->sasl && sasl_start(login->sasl, SASL_POP3_LINE_LIMIT, line, &drop->session.fault);
}

static bool make_helo(const struct popview_drop *drop, struct buffer *line)
{
    return buffer_append_text(line, "HELO") &&
           pop2_append_argument(line, drop->server->text[POPVIEW_USER]) &&
           pop2_append_argument(line, buffer_data(&drop->password));
}

void credentials_send(struct popview_drop *drop)
{
    struct buffer line = {.secret = true};

    if (drop_is_pop2(drop))
        send_made(drop, COMMAND_CREDENTIALS, &line, make_helo(drop, &line), 1);
    else if (drop->lore.mechanism == POPVIEW_AUTH_APOP)
        send_made(drop, COMMAND_CREDENTIALS, &line, make_apop(drop, &line), 1);
    else if (drop->lore.mechanism == POPVIEW_AUTH_USER)
        send_made(drop, COMMAND_USER, &line,
                  buffer_printf(&line, "USER %s", drop->server->text[POPVIEW_USER]), UINT32_MAX);
    else
        send_made(drop, COMMAND_CREDENTIALS, &line, make_auth(drop, &line), 2);
}

void credentials_send_password(struct popview_drop *drop)
{
    struct buffer line = {.secret = true};
    bool made = buffer_append_text(&line, "PASS ") &&
                buffer_append_text(&line, buffer_data(&drop->password));

    send_made(drop, COMMAND_CREDENTIALS, &line, made, 1);
}

void credentials_answer(struct popview_drop *drop, const struct slice *challenge)
{
    struct login *login = &drop->session.login;
    struct error *fault = &drop->session.fault;
    struct buffer line = {.secret = true};
    enum sasl_step step =
        challenge ? sasl_step(login->sasl, challenge->data, challenge->length, &line, fault)
                  : sasl_resume(login->sasl, &line, fault);

    login->computing = step == SASL_BUSY;
    drop->wake |= login->computing;
    if (step == SASL_REPLY)
        send_made(drop, COMMAND_NONE, &line, true, 0);
    buffer_free(&line);
}

static const char *explanation_of(const struct popview_drop *drop, enum popview_error_kind kind)
{
    switch (kind) {
    case POPVIEW_ERROR_AUTH:
        if (SASL_BIT(drop->lore.mechanism) & TOKEN_MECHANISMS)
            return _("The server refused the token. It may have expired: check password-command.");
        if (drop->lore.mechanism == POPVIEW_AUTH_EXTERNAL)
            return _("The server refused the client certificate. Check client-cert and user.");
        return _("The server refused the user name or password. Check both; some providers want "
                 "an app password.");
    case POPVIEW_ERROR_IN_USE:
        return _("Another program has the mailbox open. Close it, or wait until it is done.");
    case POPVIEW_ERROR_LOGIN_DELAY:
        return _("The server does not allow another login so soon. Wait a few minutes.");
    case POPVIEW_ERROR_PERMANENT:
        return _("The server has a fault that will not pass. Tell whoever runs it.");
    case POPVIEW_ERROR_UNSUPPORTED:
        return _("The server does not offer that way of logging in. Change the auth setting.");
    default:
        return _("The server cannot serve the mailbox just now. Try again later.");
    }
}

void credentials_explain(struct popview_drop *drop, struct slice words,
                         enum popview_error_kind otherwise)
{
    enum popview_error_kind kind = pop3_login_refusal(words, otherwise);

    drop_fail(drop, kind, &words, explanation_of(drop, kind));
}

void credentials_reply(struct popview_drop *drop, const struct reply *reply)
{
    struct login *login = &drop->session.login;
    unsigned offered = drop->lore.offer.mechanisms;
    bool unoffered = login->sasl && offered && !(offered & SASL_BIT(drop->lore.mechanism));

    if (reply->part == REPLY_REFUSED)
        credentials_explain(drop, reply->text,
                            unoffered ? POPVIEW_ERROR_UNSUPPORTED : POPVIEW_ERROR_AUTH);
    else if (login->sasl)
        sasl_finish(login->sasl, &drop->session.fault);
    sasl_free(login->sasl);
    login->sasl = NULL;
    login->computing = false;
}
