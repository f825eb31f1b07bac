#include "proto/smtp_job.h"

#include "base/i18n.h"
#include "base/server.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    ADDRESS_LIMIT = 400
};

void smtp_job_free(struct smtp_job *job)
{
    for (size_t i = 0; i < job->recipient_count; i++) {
        free(job->recipients[i].address);
        free(job->recipients[i].refusal);
    }
    free(job->recipients);
    free(job->sender);
    buffer_free(&job->password);
    buffer_free(&job->command);
    buffer_free(&job->capabilities);
}

bool smtp_job_add_recipient(struct smtp_job *job, const char *address)
{
    struct smtp_recipient *all = realloc(job->recipients, (job->recipient_count + 1) * sizeof *all);

    if (!all)
        return false;
    job->recipients = all;
    char *copy = strdup(address);
    if (copy)
        all[job->recipient_count++] = (struct smtp_recipient){{copy, false, NULL}, copy, NULL};
    return copy != NULL;
}

/* Nothing in it may end the line, close the angle brackets or start a parameter. */
static bool fits_in_command(const char *address)
{
    bool quoted = false, escaped = false;

    for (const char *at = address; *at; at++) {
        if ((unsigned char)*at < ' ' || *at == 0x7F || *at == '<' || *at == '>' ||
            (*at == ' ' && !quoted))
            return false;
        if (*at == '"' && !escaped)
            quoted = !quoted;
        escaped = *at == '\\' && !escaped;
    }
    return !quoted && !escaped && strlen(address) <= ADDRESS_LIMIT;
}

static bool refuse_address(struct smtp_job *job, const char *address)
{
    char shown[ADDRESS_LIMIT + 1] = "";

    for (size_t i = 0; i < ADDRESS_LIMIT && address[i]; i++)
        shown[i] = (char)(address[i] >= ' ' && address[i] < 0x7F ? address[i] : '?');
    return error_set(&job->error, POPVIEW_ERROR_SETTINGS,
                     _("\"%s\" is not a mail address. Correct it and send again."), shown);
}

bool smtp_job_check(struct smtp_job *job)
{
    if (job->is_probe)
        return true;
    if (!fits_in_command(job->sender))
        return refuse_address(job, job->sender);
    for (size_t i = 0; i < job->recipient_count; i++)
        if (!job->recipients[i].address[0] || !fits_in_command(job->recipients[i].address))
            return refuse_address(job, job->recipients[i].address);
    return job->recipient_count > 0 ||
           error_set(&job->error, POPVIEW_ERROR_SETTINGS,
                     _("The message has no recipient. Add one and send again."));
}

static bool is_ascii(const char *text)
{
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return *text == '\0';
}

bool smtp_job_has_utf8_address(const struct smtp_job *job)
{
    for (size_t i = 0; i < job->recipient_count; i++)
        if (!is_ascii(job->recipients[i].address))
            return true;
    return !is_ascii(job->sender);
}

bool smtp_job_has_delivered(const struct smtp_job *job)
{
    for (size_t i = 0; i < job->recipient_count; i++)
        if (job->recipients[i].view.delivered)
            return true;
    return false;
}

enum smtp_action smtp_job_out_of_memory(struct smtp_job *job)
{
    error_set_memory(&job->error);
    return SMTP_FINISHED;
}

enum smtp_action smtp_job_send(struct smtp_job *job, const char *format, ...)
{
    va_list arguments;

    buffer_clear(&job->command);
    va_start(arguments, format);
    bool ok = buffer_vprintf(&job->command, format, arguments);
    va_end(arguments);
    job->public_length = buffer_length(&job->command);
    return ok ? SMTP_SEND_COMMAND : smtp_job_out_of_memory(job);
}

enum smtp_action smtp_job_fail(struct smtp_job *job, const struct smtp_reply *reply,
                               const char *advice)
{
    const char *name = server_name(job->server);

    if (smtp_reply_class(reply) < 4)
        error_set(&job->error, POPVIEW_ERROR_PROTOCOL,
                  _("%s gave a reply that does not fit. Check the send-port and send-protocol "
                    "settings."),
                  name);
    else if (smtp_reply_class(reply) == 4)
        error_set(&job->error, POPVIEW_ERROR_TEMPORARY,
                  _("%s cannot take the message at the moment. Try again later."), name);
    else if (reply->code == 530)
        error_set(&job->error, POPVIEW_ERROR_AUTH,
                  _("%s takes mail only after a login over TLS. Check the send-user, send-auth and "
                    "send-tls settings."),
                  name);
    else
        error_set(&job->error, POPVIEW_ERROR_REFUSED, "%s", advice);
    smtp_reply_quote(reply, &job->error);
    return SMTP_FINISHED;
}

enum smtp_action smtp_job_fail_greeting(struct smtp_job *job, const struct smtp_reply *reply)
{
    return smtp_job_fail(job, reply,
                         _("The server will not take mail from this machine. Check the send-host "
                           "and send-port settings."));
}

enum smtp_action smtp_job_fail_message(struct smtp_job *job, const struct smtp_reply *reply)
{
    return smtp_job_fail(job, reply,
                         _("The server refused the message. Change what it objects to, and send "
                           "again."));
}

bool smtp_is_refusal(const struct smtp_reply *reply)
{
    return smtp_reply_class(reply) >= 4 && reply->code != 421 && reply->code != 530;
}

bool smtp_job_refuse(struct smtp_job *job, size_t recipient, const struct smtp_reply *reply)
{
    struct smtp_recipient *refused = &job->recipients[recipient];
    struct error error;

    if (smtp_reply_class(reply) == 4)
        error_set(&error, POPVIEW_ERROR_TEMPORARY,
                  _("The server cannot take mail for %s at the moment. Try again later."),
                  refused->address);
    else
        error_set(&error, POPVIEW_ERROR_REFUSED,
                  _("The server refused the recipient %s. Correct or remove that address."),
                  refused->address);
    smtp_reply_quote(reply, &error);
    if (!job->error.kind)
        job->error = error;
    free(refused->refusal);
    refused->view.refusal = refused->refusal = strdup(error.server_words);
    return refused->refusal || error_set_memory(&job->error);
}
