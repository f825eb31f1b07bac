/*
 * One message on its way, as a dialect (SMTP or MTP) sees it. A dialect does no I/O: given each
 * reply, it says what its driver must do next.
 */
#ifndef PROTO_SMTP_JOB_H
#define PROTO_SMTP_JOB_H

#include "proto/smtp_reply.h"
#include "proto/smtp_text.h"

enum smtp_action {
    SMTP_SEND_COMMAND,
    SMTP_SEND_TEXT,
    SMTP_START_TLS,     /* and then send the command */
    SMTP_NEED_PASSWORD, /* resume once the job has one */
    SMTP_BUSY,          /* resume soon */
    SMTP_FINISHED       /* well or, if error is set, badly */
};

struct smtp_recipient {
    struct popview_recipient view;
    char *address;
    char *refusal;
};

/* Owns what it points to, but for server. Start from {0}. */
struct smtp_job {
    const struct popview_server *server;
    char *sender;
    struct smtp_recipient *recipients;
    size_t recipient_count;
    bool is_probe;
    struct smtp_text text; /* measured to its end */
    struct buffer password;
    bool has_password;

    struct buffer command;  /* without its line end */
    size_t public_length;   /* how much of the command may be traced */
    bool delivers;          /* once the command or text is out, someone may have the message */
    unsigned grace_seconds; /* how long the next reply may take on top of the timeout */

    struct buffer capabilities;
    const char *mechanism;
    struct error error;
};

struct smtp_dialect {
    size_t state_size; /* the driver supplies this many zeroed bytes for each connection */
    enum smtp_action (*answer)(void *state, struct smtp_job *job, const struct smtp_reply *reply);
    /* These two may be NULL if it never asks to be resumed, or holds nothing. */
    enum smtp_action (*resume)(void *state, struct smtp_job *job);
    void (*release)(void *state);
};

void smtp_job_free(struct smtp_job *job);
bool smtp_job_add_recipient(struct smtp_job *job, const char *address);
/* False, with an error, unless there is a recipient and every address can go in a command. */
bool smtp_job_check(struct smtp_job *job);
bool smtp_job_has_utf8_address(const struct smtp_job *job);
bool smtp_job_has_delivered(const struct smtp_job *job);

/* For dialects. Each returns the action that follows. */
enum smtp_action smtp_job_send(struct smtp_job *job, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
enum smtp_action smtp_job_out_of_memory(struct smtp_job *job);
/* Fails over a reply that was not hoped for. advice is what to say if it is a plain refusal. */
enum smtp_action smtp_job_fail(struct smtp_job *job, const struct smtp_reply *reply,
                               const char *advice);
enum smtp_action smtp_job_fail_greeting(struct smtp_job *job, const struct smtp_reply *reply);
enum smtp_action smtp_job_fail_message(struct smtp_job *job, const struct smtp_reply *reply);

/* Whether the reply turns one command down, as opposed to ending the session. */
bool smtp_is_refusal(const struct smtp_reply *reply);
/* Notes the refusal, and makes the first one the job's error. False when memory is short. */
bool smtp_job_refuse(struct smtp_job *job, size_t recipient, const struct smtp_reply *reply);

#endif
