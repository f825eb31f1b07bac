#include "proto/sasl.h"

#include "base/i18n.h"
#include "base/server.h"
#include "proto/sasl_base64.h"
#include "proto/sasl_md5.h"
#include "proto/sasl_scram.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct sasl {
    enum popview_auth auth;
    const struct popview_server *server;
    const char *user;
    struct buffer password;
    struct buffer challenge; /* decoded */
    struct buffer message;   /* our next one, not yet encoded */
    bool message_is_held;    /* it did not fit on the AUTH line */
    unsigned sent;
    struct scram scram;
};

/* Each of these appends the client's message number sasl->sent, counting from 0. */

static bool write_plain(struct sasl *sasl, struct error *error)
{
    return buffer_printf(&sasl->message, "%c%s%c%s", 0, sasl->user, 0,
                         buffer_data(&sasl->password)) ||
           error_set_memory(error);
}

static bool write_login(struct sasl *sasl, struct error *error)
{
    const char *answer = sasl->sent == 0 ? sasl->user : buffer_data(&sasl->password);

    return buffer_append_text(&sasl->message, answer) || error_set_memory(error);
}

static bool write_cram_md5(struct sasl *sasl, struct error *error)
{
    return cram_md5_respond(sasl->user, buffer_data(&sasl->password), &sasl->challenge,
                            &sasl->message, error);
}

static bool write_scram(struct sasl *sasl, struct error *error)
{
    if (sasl->sent == 0)
        return scram_write_first(&sasl->scram, sasl->user, &sasl->message, error);
    if (sasl->sent == 2)
        return scram_read_final(&sasl->scram, &sasl->challenge, error);
    return scram_read_first(&sasl->scram, &sasl->challenge, buffer_data(&sasl->password), error);
}

/* With both kinds of OAuth, a second challenge describes a refusal and wants a dummy answer. */
static bool write_xoauth2(struct sasl *sasl, struct error *error)
{
    return sasl->sent > 0 ||
           buffer_printf(&sasl->message, "user=%s\1auth=Bearer %s\1\1", sasl->user,
                         buffer_data(&sasl->password)) ||
           error_set_memory(error);
}

static bool write_oauthbearer(struct sasl *sasl, struct error *error)
{
    const char *host = sasl->server->text[POPVIEW_HOST];
    struct buffer *message = &sasl->message;

    if (sasl->sent > 0)
        return buffer_append_text(message, "\1") || error_set_memory(error);
    return (buffer_append_text(message, "n,a=") && scram_append_name(message, sasl->user) &&
            buffer_append_text(message, ",\1") &&
            (!host ||
             buffer_printf(message, "host=%s\1port=%u\1", host, server_port(sasl->server))) &&
            buffer_printf(message, "auth=Bearer %s\1\1", buffer_data(&sasl->password))) ||
           error_set_memory(error);
}

static bool write_external(struct sasl *sasl, struct error *error)
{
    return buffer_append_text(&sasl->message, sasl->user) || error_set_memory(error);
}

static const struct mechanism {
    const char *name;
    bool (*write)(struct sasl *sasl, struct error *error);
    bool starts_on_auth_line; /* not XOAUTH2, which some servers refuse there */
    unsigned most_messages;
} mechanisms[] = {
    [POPVIEW_AUTH_AUTO] = {"", NULL, false, 0},
    [POPVIEW_AUTH_USER] = {"USER", NULL, false, 0},
    [POPVIEW_AUTH_APOP] = {"APOP", NULL, false, 0},
    [POPVIEW_AUTH_PLAIN] = {"PLAIN", write_plain, true, 1},
    [POPVIEW_AUTH_LOGIN] = {"LOGIN", write_login, false, 2},
    [POPVIEW_AUTH_CRAM_MD5] = {"CRAM-MD5", write_cram_md5, false, 1},
    [POPVIEW_AUTH_SCRAM_SHA_256] = {"SCRAM-SHA-256", write_scram, true, 3},
    [POPVIEW_AUTH_XOAUTH2] = {"XOAUTH2", write_xoauth2, false, 2},
    [POPVIEW_AUTH_OAUTHBEARER] = {"OAUTHBEARER", write_oauthbearer, true, 2},
    [POPVIEW_AUTH_EXTERNAL] = {"EXTERNAL", write_external, true, 1},
    [POPVIEW_AUTH_NONE] = {"", NULL, false, 0},
};

enum {
    MECHANISM_COUNT = sizeof mechanisms / sizeof *mechanisms
};

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

unsigned sasl_parse_offer(const char *names, size_t length)
{
    unsigned offered = 0;

    for (size_t start = 0, end; start < length; start = end + 1) {
        for (end = start; end < length && !is_blank(names[end]);)
            end++;
        for (unsigned i = 0; i < MECHANISM_COUNT; i++)
            if (mechanisms[i].write && strlen(mechanisms[i].name) == end - start &&
                strncasecmp(mechanisms[i].name, names + start, end - start) == 0)
                offered |= SASL_BIT(i);
    }
    return offered;
}

enum popview_auth sasl_choose(unsigned offered, bool encrypted)
{
    /* USER is last: servers announce it even where only their SASL mechanisms work. */
    static const enum popview_auth under_tls[] = {POPVIEW_AUTH_PLAIN, POPVIEW_AUTH_SCRAM_SHA_256,
                                                  POPVIEW_AUTH_CRAM_MD5, POPVIEW_AUTH_LOGIN,
                                                  POPVIEW_AUTH_USER};
    static const enum popview_auth in_clear[] = {POPVIEW_AUTH_SCRAM_SHA_256, POPVIEW_AUTH_CRAM_MD5,
                                                 POPVIEW_AUTH_PLAIN, POPVIEW_AUTH_LOGIN,
                                                 POPVIEW_AUTH_USER};
    const enum popview_auth *order = encrypted ? under_tls : in_clear;

    for (size_t i = 0; i < sizeof under_tls / sizeof *under_tls; i++)
        if (offered & SASL_BIT(order[i]))
            return order[i];
    return POPVIEW_AUTH_AUTO;
}

const char *sasl_name(enum popview_auth auth)
{
    return (unsigned)auth < MECHANISM_COUNT ? mechanisms[auth].name : "";
}

bool sasl_needs_password(enum popview_auth auth)
{
    return auth != POPVIEW_AUTH_EXTERNAL && auth != POPVIEW_AUTH_NONE;
}

struct sasl *sasl_new(enum popview_auth mechanism, const struct popview_server *server,
                      const char *password)
{
    struct sasl *sasl = calloc(1, sizeof *sasl);

    if (!sasl)
        return NULL;
    sasl->auth = (unsigned)mechanism < MECHANISM_COUNT ? mechanism : POPVIEW_AUTH_NONE;
    sasl->server = server;
    sasl->user = server->text[POPVIEW_USER] ? server->text[POPVIEW_USER] : "";
    sasl->password.secret = sasl->message.secret = true;
    if (password && !buffer_append_text(&sasl->password, password)) {
        sasl_free(sasl);
        return NULL;
    }
    return sasl;
}

void sasl_free(struct sasl *sasl)
{
    if (!sasl)
        return;
    buffer_free(&sasl->password);
    buffer_free(&sasl->challenge);
    buffer_free(&sasl->message);
    scram_free(&sasl->scram);
    free(sasl);
}

static bool emit_message(struct sasl *sasl, struct buffer *line, struct error *error)
{
    bool ok = sasl_base64_encode(line, buffer_data(&sasl->message), buffer_length(&sasl->message));

    buffer_clear(&sasl->message);
    sasl->message_is_held = false;
    sasl->sent++;
    return ok || error_set_memory(error);
}

bool sasl_start(struct sasl *sasl, size_t line_limit, struct buffer *line, struct error *error)
{
    const struct mechanism *mechanism = &mechanisms[sasl->auth];

    if (!mechanism->write)
        return error_set(error, POPVIEW_ERROR_SETTINGS,
                         _("That kind of login is not known. Set auth = auto."));
    if (!buffer_printf(line, "AUTH %s", mechanism->name))
        return error_set_memory(error);
    if (!mechanism->starts_on_auth_line)
        return true;
    if (!mechanism->write(sasl, error))
        return false;

    size_t length = sasl_base64_length(buffer_length(&sasl->message));
    sasl->message_is_held = strlen("AUTH  \r\n") + strlen(mechanism->name) + length > line_limit;
    if (sasl->message_is_held)
        return true;
    return (buffer_append_text(line, length ? " " : " =") || error_set_memory(error)) &&
           emit_message(sasl, line, error);
}

bool sasl_said_all(const struct sasl *sasl)
{
    return sasl->sent >= mechanisms[sasl->auth].most_messages;
}

static bool take_challenge(struct sasl *sasl, const char *text, size_t length, struct error *error)
{
    bool is_read = sasl->auth == POPVIEW_AUTH_CRAM_MD5 ||
                   (sasl->auth == POPVIEW_AUTH_SCRAM_SHA_256 && sasl->sent > 0);

    while (length > 0 && is_blank(text[length - 1]))
        length--;
    /* Where the challenge is only a prompt, servers put anything there, such as "+ go ahead". */
    if (sasl_said_all(sasl) || (is_read && !sasl_base64_is_valid(text, length))) {
        error_set(error, POPVIEW_ERROR_PROTOCOL,
                  _("The server does not follow the rules of the %s login. Choose another kind "
                    "with the %s setting."),
                  sasl_name(sasl->auth), server_setting(sasl->server, "send-auth"));
        error_set_words(error, text, length);
        return false;
    }
    buffer_clear(&sasl->challenge);
    return !is_read || sasl_base64_decode(&sasl->challenge, text, length) ||
           error_set_memory(error);
}

enum sasl_step sasl_step(struct sasl *sasl, const char *challenge, size_t length,
                         struct buffer *line, struct error *error)
{
    if (!take_challenge(sasl, challenge, length, error) ||
        (!sasl->message_is_held && !mechanisms[sasl->auth].write(sasl, error)))
        return SASL_FAILED;
    return sasl_resume(sasl, line, error);
}

enum sasl_step sasl_resume(struct sasl *sasl, struct buffer *line, struct error *error)
{
    if (sasl->auth == POPVIEW_AUTH_SCRAM_SHA_256 && sasl->sent == 1) {
        if (!scram_iterate(&sasl->scram, error))
            return SASL_FAILED;
        if (sasl->scram.iterations_left > 0)
            return SASL_BUSY;
        if (!scram_write_final(&sasl->scram, &sasl->message, error))
            return SASL_FAILED;
    }
    return emit_message(sasl, line, error) ? SASL_REPLY : SASL_FAILED;
}

bool sasl_finish(const struct sasl *sasl, struct error *error)
{
    return sasl->auth != POPVIEW_AUTH_SCRAM_SHA_256 || sasl_said_all(sasl) ||
           scram_explain_no_proof(error);
}
