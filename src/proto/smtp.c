#include "proto/smtp.h"

#include "base/i18n.h"
#include "base/server.h"
#include "proto/sasl.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Valid everywhere, and gives away nothing about this machine. */
#define CLIENT_NAME "[127.0.0.1]"

/* What the awaited reply answers. */
enum step {
    GREETING,
    EHLO,
    HELO,
    STARTTLS,
    AUTH,
    MAIL,
    RCPT,
    DATA,
    TEXT
};

struct offer {
    bool starttls, eight_bit, utf8, size, auth;
    uint64_t size_limit; /* 0 for none */
    unsigned mechanisms;
};

struct smtp {
    enum step step;
    bool started_tls;
    struct offer offer;
    enum popview_auth mechanism;
    struct sasl *sasl;
    size_t recipient;
};

/* What follows the keyword on the line, or NULL. Old servers write AUTH=LOGIN. */
static const char *after_keyword(const char *line, const char *keyword)
{
    size_t length = strlen(keyword);

    if (strncasecmp(line, keyword, length) != 0 || !strchr(" =\n", line[length]))
        return NULL;
    return line + length + strspn(line + length, " =");
}

static struct offer parse_offer(const char *lines)
{
    struct offer offer = {0};

    for (const char *end; (end = strchr(lines, '\n')); lines = end + 1) {
        const char *size = after_keyword(lines, "SIZE");
        const char *auth = after_keyword(lines, "AUTH");

        offer.starttls |= after_keyword(lines, "STARTTLS") != NULL;
        offer.eight_bit |= after_keyword(lines, "8BITMIME") != NULL;
        offer.utf8 |= after_keyword(lines, "SMTPUTF8") != NULL;
        offer.size |= size != NULL;
        offer.auth |= auth && auth < end;
        if (size && *size >= '0' && *size <= '9')
            offer.size_limit = strtoull(size, NULL, 10);
        if (auth)
            offer.mechanisms |= sasl_parse_offer(auth, (size_t)(end - auth));
    }
    return offer;
}

static bool can_carry(const struct offer *offer, struct smtp_job *job, bool utf8)
{
    const char *name = server_name(job->server);

    if (offer->size_limit && job->text.size > offer->size_limit)
        return error_set(&job->error, POPVIEW_ERROR_LIMIT,
                         _("The message is %llu KB, and %s takes at most %llu KB. Send fewer or "
                           "smaller attachments."),
                         (unsigned long long)(job->text.size + 1023) / 1024, name,
                         (unsigned long long)offer->size_limit / 1024);
    if (utf8 && !offer->utf8)
        return error_set(&job->error, POPVIEW_ERROR_UNSUPPORTED,
                         _("%s cannot take addresses or headers that are not ASCII (it lacks "
                           "SMTPUTF8). Use an ASCII address, or another server."),
                         name);
    if (job->text.eight_bit && !offer->eight_bit && !utf8)
        return error_set(&job->error, POPVIEW_ERROR_UNSUPPORTED,
                         _("%s cannot take 8-bit text (it lacks 8BITMIME). Encode the message as "
                           "quoted-printable or base64."),
                         name);
    return true;
}

static enum smtp_action begin_mail(struct smtp *smtp, struct smtp_job *job)
{
    bool utf8 = job->text.eight_bit_header || smtp_job_has_utf8_address(job);
    char size[32] = "";

    if (job->is_probe || !can_carry(&smtp->offer, job, utf8))
        return SMTP_FINISHED;
    if (smtp->offer.size)
        snprintf(size, sizeof size, " SIZE=%" PRIu64, job->text.size);
    smtp->step = MAIL;
    return smtp_job_send(job, "MAIL FROM:<%s>%s%s%s", job->sender, size,
                         job->text.eight_bit && smtp->offer.eight_bit ? " BODY=8BITMIME" : "",
                         utf8 ? " SMTPUTF8" : "");
}

static enum smtp_action send_auth(struct smtp *smtp, struct smtp_job *job)
{
    if (sasl_needs_password(smtp->mechanism) && !job->has_password)
        return SMTP_NEED_PASSWORD;
    smtp->sasl = sasl_new(smtp->mechanism, job->server, buffer_data(&job->password));
    buffer_free(&job->password);
    if (!smtp->sasl)
        return smtp_job_out_of_memory(job);
    smtp->step = AUTH;
    job->mechanism = sasl_name(smtp->mechanism);
    job->public_length = strlen("AUTH ") + strlen(job->mechanism);
    return sasl_start(smtp->sasl, SASL_SMTP_LINE_LIMIT, &job->command, &job->error)
               ? SMTP_SEND_COMMAND
               : SMTP_FINISHED;
}

static enum smtp_action log_in(struct smtp *smtp, struct smtp_job *job)
{
    const struct popview_server *server = job->server;
    bool automatic = server->auth == POPVIEW_AUTH_AUTO;

    if (server->auth == POPVIEW_AUTH_NONE ||
        (automatic && (!server->text[POPVIEW_USER] || !smtp->offer.auth)))
        return begin_mail(smtp, job);
    smtp->mechanism =
        automatic ? sasl_choose(smtp->offer.mechanisms, server_tls(server) != POPVIEW_TLS_NONE)
                  : server->auth;
    if (smtp->offer.mechanisms & SASL_BIT(smtp->mechanism))
        return send_auth(smtp, job);
    if (automatic)
        error_set(&job->error, POPVIEW_ERROR_UNSUPPORTED,
                  _("%s offers no login by password. If it takes OAuth, set send-auth = xoauth2 "
                    "and let send-password-command print the token."),
                  server_name(server));
    else
        error_set(&job->error, POPVIEW_ERROR_UNSUPPORTED,
                  _("%s does not offer the %s login. Set send-auth = auto."), server_name(server),
                  sasl_name(smtp->mechanism));
    return SMTP_FINISHED;
}

static enum smtp_action refuse_plaintext(struct smtp_job *job)
{
    error_set(&job->error, POPVIEW_ERROR_TLS,
              _("%s will not start TLS, so nothing was sent. Try send-tls = implicit with "
                "send-port = 465."),
              server_name(job->server));
    return SMTP_FINISHED;
}

static enum smtp_action on_hello(struct smtp *smtp, struct smtp_job *job,
                                 const struct smtp_reply *reply)
{
    if (smtp->step == EHLO && smtp_reply_class(reply) == 5) {
        smtp->step = HELO;
        return smtp_job_send(job, "HELO " CLIENT_NAME);
    }
    if (smtp_reply_class(reply) != 2)
        return smtp_job_fail_greeting(job, reply);

    const char *first_end = strchr(buffer_data(&reply->text), '\n');
    const char *extensions = smtp->step == EHLO && first_end ? first_end + 1 : "";
    smtp->offer = parse_offer(extensions);
    buffer_clear(&job->capabilities);
    if (!buffer_append_text(&job->capabilities, extensions))
        return smtp_job_out_of_memory(job);

    if (server_tls(job->server) != POPVIEW_TLS_STARTTLS || smtp->started_tls)
        return log_in(smtp, job);
    smtp->step = STARTTLS;
    return smtp->offer.starttls ? smtp_job_send(job, "STARTTLS") : refuse_plaintext(job);
}

static enum smtp_action say_hello(struct smtp *smtp, struct smtp_job *job)
{
    smtp->step = EHLO;
    return smtp_job_send(job, "EHLO " CLIENT_NAME);
}

static enum smtp_action on_starttls(struct smtp *smtp, struct smtp_job *job,
                                    const struct smtp_reply *reply)
{
    if (reply->code != 220) {
        refuse_plaintext(job);
        smtp_reply_quote(reply, &job->error);
        return SMTP_FINISHED;
    }
    smtp->started_tls = true;
    buffer_clear(&job->capabilities);
    return say_hello(smtp, job) == SMTP_SEND_COMMAND ? SMTP_START_TLS : SMTP_FINISHED;
}

static enum smtp_action follow_sasl(struct smtp_job *job, enum sasl_step step)
{
    job->public_length = 0;
    return step == SASL_REPLY ? SMTP_SEND_COMMAND : step == SASL_BUSY ? SMTP_BUSY : SMTP_FINISHED;
}

static enum smtp_action on_auth(struct smtp *smtp, struct smtp_job *job,
                                const struct smtp_reply *reply)
{
    if (reply->code == 334)
        return follow_sasl(job, sasl_step(smtp->sasl, buffer_data(&reply->text),
                                          buffer_length(&reply->text), &job->command, &job->error));
    if (smtp_reply_class(reply) == 2) {
        bool proved = sasl_finish(smtp->sasl, &job->error);
        sasl_free(smtp->sasl);
        smtp->sasl = NULL;
        return proved ? begin_mail(smtp, job) : SMTP_FINISHED;
    }
    smtp_job_fail(job, reply,
                  _("The server refused the login for sending. Check send-user and the password; "
                    "some providers want an app password."));
    if (job->error.kind == POPVIEW_ERROR_REFUSED)
        job->error.kind = POPVIEW_ERROR_AUTH;
    return SMTP_FINISHED;
}

/* Every recipient is tried even after a refusal, so that all the bad ones can be named at once. */
static enum smtp_action name_recipient(struct smtp *smtp, struct smtp_job *job)
{
    if (smtp->recipient < job->recipient_count) {
        smtp->step = RCPT;
        return smtp_job_send(job, "RCPT TO:<%s>", job->recipients[smtp->recipient].address);
    }
    smtp->step = DATA;
    return job->error.kind ? SMTP_FINISHED : smtp_job_send(job, "DATA");
}

static enum smtp_action on_mail(struct smtp *smtp, struct smtp_job *job,
                                const struct smtp_reply *reply)
{
    if (smtp_reply_class(reply) == 2)
        return name_recipient(smtp, job);
    if (reply->code == 552)
        return smtp_job_fail_message(job, reply);
    return smtp_job_fail(job, reply,
                         _("The server refused the sender's address. Check the from setting."));
}

static enum smtp_action on_rcpt(struct smtp *smtp, struct smtp_job *job,
                                const struct smtp_reply *reply)
{
    if (smtp_reply_class(reply) != 2 && !smtp_is_refusal(reply))
        return smtp_job_fail_message(job, reply);
    if (smtp_is_refusal(reply) && !smtp_job_refuse(job, smtp->recipient, reply))
        return SMTP_FINISHED;
    smtp->recipient++;
    return name_recipient(smtp, job);
}

static enum smtp_action on_data(struct smtp *smtp, struct smtp_job *job,
                                const struct smtp_reply *reply)
{
    if (smtp_reply_class(reply) != 3)
        return smtp_job_fail_message(job, reply);
    smtp->step = TEXT;
    job->delivers = true;
    return SMTP_SEND_TEXT;
}

static enum smtp_action on_text(struct smtp_job *job, const struct smtp_reply *reply)
{
    if (smtp_reply_class(reply) != 2)
        return smtp_job_fail_message(job, reply);
    for (size_t i = 0; i < job->recipient_count; i++)
        job->recipients[i].view.delivered = true;
    return SMTP_FINISHED;
}

static enum smtp_action answer(void *state, struct smtp_job *job, const struct smtp_reply *reply)
{
    struct smtp *smtp = state;

    switch (smtp->step) {
    case GREETING:
        return reply->code == 220 ? say_hello(smtp, job) : smtp_job_fail_greeting(job, reply);
    case EHLO:
    case HELO:
        return on_hello(smtp, job, reply);
    case STARTTLS:
        return on_starttls(smtp, job, reply);
    case AUTH:
        return on_auth(smtp, job, reply);
    case MAIL:
        return on_mail(smtp, job, reply);
    case RCPT:
        return on_rcpt(smtp, job, reply);
    case DATA:
        return on_data(smtp, job, reply);
    default:
        return on_text(job, reply);
    }
}

static enum smtp_action resume(void *state, struct smtp_job *job)
{
    struct smtp *smtp = state;

    if (!smtp->sasl)
        return send_auth(smtp, job);
    return follow_sasl(job, sasl_resume(smtp->sasl, &job->command, &job->error));
}

static void release(void *state)
{
    sasl_free(((struct smtp *)state)->sasl);
}

const struct smtp_dialect smtp_dialect = {sizeof(struct smtp), answer, resume, release};
