/* Drives a dialect over a link, and works out what is known when either of them stops. */
#include "base/clock.h"
#include "base/i18n.h"
#include "base/server.h"
#include "net/link.h"
#include "proto/mtp.h"
#include "proto/smtp.h"
#include "submit/source.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PIECES_PER_TURN = 16,
    READS_PER_TURN = 8
};

enum phase {
    NEW,
    MEASURING,
    READY, /* to connect */
    AWAITING_REPLY,
    SENDING_TEXT,
    AWAITING_PASSWORD,
    COMPUTING,
    OVER
};

struct popview_submit {
    struct popview_server *server;
    const struct smtp_dialect *dialect;
    void *dialect_state;
    struct smtp_job job;
    int message_fd;
    struct source source;
    enum phase phase;
    struct link *link;
    struct buffer input;
    struct smtp_reply reply;
    bool text_was_last;    /* rather than a command */
    int64_t patient_until; /* before this, silence is no fault */
    struct popview_submit_status status;
};

struct popview_submit *popview_submit_new(const struct popview_server *server, const char *sender,
                                          int message_fd)
{
    struct popview_submit *submit = calloc(1, sizeof *submit);

    if (!submit)
        return NULL;
    submit->dialect = server->protocol == POPVIEW_MTP ? &mtp_dialect : &smtp_dialect;
    submit->message_fd = message_fd;
    submit->job.server = submit->server = server_copy(server);
    submit->job.sender = strdup(sender ? sender : "");
    submit->job.is_probe = message_fd == -1;
    submit->job.password.secret = submit->job.command.secret = true;
    submit->job.mechanism = "";
    if (submit->server && submit->job.sender)
        return submit;
    popview_submit_free(submit);
    return NULL;
}

static void end_dialogue(struct popview_submit *submit)
{
    if (submit->dialect_state && submit->dialect->release)
        submit->dialect->release(submit->dialect_state);
    free(submit->dialect_state);
    submit->dialect_state = NULL;
    buffer_free(&submit->input);
    buffer_free(&submit->reply.text);
    submit->reply = (struct smtp_reply){0};
    if (submit->link)
        link_abort(submit->link);
}

void popview_submit_free(struct popview_submit *submit)
{
    if (!submit)
        return;
    end_dialogue(submit);
    link_close(submit->link);
    smtp_job_free(&submit->job);
    buffer_free(&submit->source.piece);
    popview_server_free(submit->server);
    free(submit);
}

bool popview_submit_add_recipient(struct popview_submit *submit, const char *address)
{
    return submit->phase == NEW && smtp_job_add_recipient(&submit->job, address);
}

bool popview_submit_set_password(struct popview_submit *submit, const char *password)
{
    struct smtp_job *job = &submit->job;

    buffer_clear(&job->password);
    job->has_password = password && buffer_append_text(&job->password, password);
    if (job->has_password && submit->phase == AWAITING_PASSWORD)
        submit->phase = submit->dialect_state ? COMPUTING : READY;
    return job->has_password;
}

static bool has_all_gone_out(const struct popview_submit *submit)
{
    return submit->phase == AWAITING_REPLY && link_unsent(submit->link) == 0;
}

static void finish(struct popview_submit *submit)
{
    struct smtp_job *job = &submit->job;

    if (job->delivers && has_all_gone_out(submit))
        submit->status.outcome = POPVIEW_SUBMIT_UNKNOWN;
    else if (!job->error.kind)
        submit->status.outcome = POPVIEW_SUBMIT_ACCEPTED;
    else
        submit->status.outcome =
            smtp_job_has_delivered(job) ? POPVIEW_SUBMIT_PARTIAL : POPVIEW_SUBMIT_FAILED;
    submit->phase = OVER;
    buffer_free(&job->password);
    buffer_free(&job->command);
    end_dialogue(submit);
}

void popview_submit_cancel(struct popview_submit *submit)
{
    if (submit->phase == OVER)
        return;
    error_set(&submit->job.error, POPVIEW_ERROR_CANCELLED, _("Sending was cancelled."));
    finish(submit);
}

static void trace_command(const struct popview_submit *submit)
{
    static const char hidden[] = " [hidden]";
    const struct smtp_job *job = &submit->job;
    char line[64];

    if (job->public_length == buffer_length(&job->command)) {
        server_trace(submit->server, POPVIEW_TRACE_SENT, buffer_data(&job->command),
                     job->public_length);
        return;
    }
    snprintf(line, sizeof line, "%.*s%s", (int)job->public_length, buffer_data(&job->command),
             job->public_length ? hidden : hidden + 1);
    server_trace(submit->server, POPVIEW_TRACE_SENT, line, strlen(line));
}

static void send_command(struct popview_submit *submit)
{
    struct buffer *command = &submit->job.command;

    trace_command(submit);
    if (!buffer_append_text(command, "\r\n")) {
        submit->job.delivers = false;
        error_set_memory(&submit->job.error);
        finish(submit);
        return;
    }
    if (!link_write(submit->link, buffer_data(command), buffer_length(command)))
        submit->job.delivers = false;
    buffer_clear(command);
    submit->phase = AWAITING_REPLY;
    if (submit->job.grace_seconds)
        submit->patient_until = clock_now_ms() + (int64_t)submit->job.grace_seconds * 1000;
    submit->job.grace_seconds = 0;
}

/* The outcome is settled, so nothing is gained by waiting for the reply. */
static void quit(struct popview_submit *submit)
{
    server_trace(submit->server, POPVIEW_TRACE_SENT, "QUIT", strlen("QUIT"));
    link_write(submit->link, "QUIT\r\n", strlen("QUIT\r\n"));
    link_flush(submit->link);
}

static void perform(struct popview_submit *submit, enum smtp_action action)
{
    switch (action) {
    case SMTP_START_TLS:
        link_start_tls(submit->link, buffer_length(&submit->input));
        buffer_clear(&submit->input);
        send_command(submit);
        break;
    case SMTP_SEND_COMMAND:
        send_command(submit);
        break;
    case SMTP_SEND_TEXT:
        source_rewind(&submit->source);
        submit->phase = SENDING_TEXT;
        break;
    case SMTP_NEED_PASSWORD:
        submit->phase = AWAITING_PASSWORD;
        break;
    case SMTP_BUSY:
        submit->phase = COMPUTING;
        break;
    case SMTP_FINISHED:
        submit->job.delivers = false;
        quit(submit);
        finish(submit);
        break;
    }
}

static void take_reply(struct popview_submit *submit)
{
    struct smtp_job *job = &submit->job;
    unsigned class = smtp_reply_class(&submit->reply);
    /* Where a yes or a no was due, "go on" leaves it open whether the message was taken. */
    bool evasive = job->delivers && (class == 3 || (class == 1 && submit->text_was_last));

    submit->patient_until = 0;
    if (!has_all_gone_out(submit) || evasive) {
        smtp_job_fail_message(job, &submit->reply);
        finish(submit);
        return;
    }
    job->delivers = false;
    submit->text_was_last = false;
    perform(submit, submit->dialect->answer(submit->dialect_state, job, &submit->reply));
}

static void receive(struct popview_submit *submit)
{
    for (int reads = 0; submit->phase != OVER;) {
        if (!smtp_reply_read(&submit->reply, &submit->input, submit->server, &submit->job.error))
            finish(submit);
        else if (submit->reply.complete)
            take_reply(submit);
        else if (reads++ == READS_PER_TURN || !link_read(submit->link, &submit->input, SIZE_MAX))
            break;
        if (submit->phase == AWAITING_PASSWORD)
            break;
    }
}

static void send_text(struct popview_submit *submit)
{
    struct source *source = &submit->source;

    for (int i = 0; i < PIECES_PER_TURN && link_unsent(submit->link) == 0; i++) {
        if (!source_read(source, &submit->job.error)) {
            finish(submit);
            return;
        }
        if (!link_write(submit->link, buffer_data(&source->piece), buffer_length(&source->piece)))
            return;
        link_flush(submit->link);
        submit->status.sent_size = source->offset;
        if (source->ended) {
            server_note(submit->server, "sent the text, %llu bytes",
                        (unsigned long long)source->text.size);
            submit->phase = AWAITING_REPLY;
            submit->text_was_last = true;
            return;
        }
    }
}

/* A server that tires of waiting for a person to type is simply called again afterwards. */
static void await_password(struct popview_submit *submit)
{
    link_process(submit->link);
    if (link_read(submit->link, &submit->input, SIZE_MAX) || link_state(submit->link) != LINK_OPEN)
        end_dialogue(submit);
}

static void converse(struct popview_submit *submit)
{
    link_process(submit->link);
    receive(submit);
    if (submit->phase == COMPUTING)
        perform(submit, submit->dialect->resume(submit->dialect_state, &submit->job));
    if (submit->phase == SENDING_TEXT)
        send_text(submit);
    if (submit->phase == OVER)
        return;
    link_flush(submit->link);
    if (clock_now_ms() >= submit->patient_until)
        submit->patient_until = 0;
    link_expect(submit->link, has_all_gone_out(submit) && !submit->patient_until);
    if (link_state(submit->link) == LINK_FAILED) {
        submit->job.error = *link_error(submit->link);
        finish(submit);
    }
}

static bool check(struct popview_submit *submit)
{
    struct smtp_job *job = &submit->job;

    if (!server_submits(submit->server))
        return error_set(&job->error, POPVIEW_ERROR_SETTINGS,
                         _("Mail cannot be sent with a protocol for reading it. Use SMTP or MTP."));
    if (!server_check(submit->server, &job->error) || !smtp_job_check(job) ||
        (!job->is_probe && !source_open(&submit->source, submit->message_fd, &job->error)))
        return false;
    submit->status.total_size = submit->source.size;
    submit->phase = job->is_probe ? READY : MEASURING;
    return true;
}

/* MAIL must declare the size and the character set, so the file is read once beforehand. */
static bool measure(struct popview_submit *submit)
{
    for (int i = 0; i < PIECES_PER_TURN && !submit->source.ended; i++)
        if (!source_read(&submit->source, &submit->job.error))
            return false;
    if (submit->source.ended) {
        submit->job.text = submit->source.text;
        submit->phase = READY;
    }
    return true;
}

static bool begin_dialogue(struct popview_submit *submit)
{
    link_close(submit->link);
    submit->dialect_state = calloc(1, submit->dialect->state_size);
    submit->link = submit->dialect_state ? link_open(submit->server) : NULL;
    if (!submit->link)
        return error_set_memory(&submit->job.error);
    submit->phase = AWAITING_REPLY;
    return true;
}

void popview_submit_process(struct popview_submit *submit)
{
    if ((submit->phase == NEW && !check(submit)) ||
        (submit->phase == MEASURING && !measure(submit)) ||
        (submit->phase == READY && !begin_dialogue(submit)))
        finish(submit);
    else if (submit->phase == AWAITING_PASSWORD)
        await_password(submit);
    else if (submit->phase != MEASURING && submit->phase != OVER)
        converse(submit);
}

size_t popview_submit_fds(const struct popview_submit *submit, struct pollfd fds[POPVIEW_MAX_FDS])
{
    return submit->link ? link_fds(submit->link, fds) : 0;
}

int popview_submit_timeout(const struct popview_submit *submit)
{
    switch (submit->phase) {
    case OVER:
        return -1;
    case SENDING_TEXT:
        return link_unsent(submit->link) == 0 ? 0 : link_timeout(submit->link);
    case AWAITING_REPLY:
    case AWAITING_PASSWORD:
        return clock_sooner(link_timeout(submit->link),
                            submit->patient_until ? clock_timeout(submit->patient_until) : -1);
    default:
        return 0;
    }
}

const struct popview_submit_status *popview_submit_status(struct popview_submit *submit)
{
    static const struct popview_connection unconnected = {.address = "",
                                                          .tls_version = "",
                                                          .cipher = "",
                                                          .subject = "",
                                                          .issuer = "",
                                                          .fingerprint = ""};
    struct popview_submit_status *status = &submit->status;

    if (submit->phase != OVER)
        status->outcome = submit->phase == AWAITING_PASSWORD ? POPVIEW_SUBMIT_NEEDS_PASSWORD
                                                             : POPVIEW_SUBMIT_WORKING;
    status->error = submit->phase == OVER ? error_view(&submit->job.error)
                                          : (struct popview_error){POPVIEW_OK, "", ""};
    status->connection = submit->link ? *link_connection(submit->link) : unconnected;
    status->capabilities = buffer_data(&submit->job.capabilities);
    status->mechanism = submit->job.mechanism;
    return status;
}

const struct popview_recipient *popview_submit_recipient(const struct popview_submit *submit,
                                                         size_t index)
{
    return index < submit->job.recipient_count ? &submit->job.recipients[index].view : NULL;
}
