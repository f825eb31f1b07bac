#include "proto/mtp.h"

#include "base/i18n.h"
#include "base/server.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_WAIT_MINUTES = 5,
    MOST_CONTINUES = 8
};

/* What the awaited reply answers. */
enum step {
    GREETING,
    ABORT_GREETING,
    NOOP,
    HELP,
    ASK_SCHEME,
    SET_SCHEME,
    RECIPIENT, /* MRCP, or a MAIL that names one */
    ABORT_RECIPIENT,
    MAIL, /* one that names nobody */
    TEXT
};

enum scheme {
    ONE_BY_ONE,
    RECIPIENTS_FIRST,
    TEXT_FIRST
};

struct mtp {
    enum step step;
    enum scheme scheme;
    unsigned schemes_tried;
    unsigned continues; /* in a row */
    size_t recipient;   /* the one being named, or the next */
    size_t batch_start; /* recipients first: the stored ones are among batch_start..recipient */
    size_t stored_count;
};

static enum smtp_action send_continue(struct mtp *mtp, struct smtp_job *job,
                                      const struct smtp_reply *reply)
{
    return ++mtp->continues > MOST_CONTINUES ? smtp_job_fail_message(job, reply)
                                             : smtp_job_send(job, "CONT");
}

static enum smtp_action send_bare_mail(struct mtp *mtp, struct smtp_job *job)
{
    mtp->step = MAIL;
    return smtp_job_send(job, "MAIL FROM:<%s>", job->sender);
}

/* A refusal stops everything for as long as that leaves nobody with the message. */
static bool should_stop(const struct smtp_job *job)
{
    return job->error.kind && !smtp_job_has_delivered(job);
}

static enum smtp_action send_batch(struct mtp *mtp, struct smtp_job *job)
{
    return mtp->stored_count == 0 || should_stop(job) ? SMTP_FINISHED : send_bare_mail(mtp, job);
}

static enum smtp_action name_recipient(struct mtp *mtp, struct smtp_job *job)
{
    if (mtp->recipient == job->recipient_count)
        return send_batch(mtp, job);

    const char *address = job->recipients[mtp->recipient].address;
    mtp->step = RECIPIENT;
    mtp->continues = 0;
    job->delivers = mtp->scheme == TEXT_FIRST;
    if (mtp->scheme != ONE_BY_ONE)
        return smtp_job_send(job, "MRCP TO:<%s>", address);
    return should_stop(job) ? SMTP_FINISHED
                            : smtp_job_send(job, "MAIL FROM:<%s> TO:<%s>", job->sender, address);
}

static enum smtp_action next_recipient(struct mtp *mtp, struct smtp_job *job)
{
    mtp->recipient++;
    return name_recipient(mtp, job);
}

static enum smtp_action go_one_by_one(struct mtp *mtp, struct smtp_job *job)
{
    mtp->scheme = ONE_BY_ONE;
    return name_recipient(mtp, job);
}

/* From "120 HOST Service ready in 3 minutes"; 0 if it does not say. */
static unsigned long minutes_to_wait(const struct smtp_reply *reply)
{
    for (const char *at = buffer_data(&reply->text); (at = strchr(at, ' ')); at++)
        if (at[1] >= '0' && at[1] <= '9')
            return strtoul(at + 1, NULL, 10);
    return 0;
}

static enum smtp_action on_delay(struct mtp *mtp, struct smtp_job *job,
                                 const struct smtp_reply *reply)
{
    unsigned long minutes = minutes_to_wait(reply);

    if (minutes <= LONGEST_WAIT_MINUTES) {
        job->grace_seconds = (unsigned)minutes * 60;
        return send_continue(mtp, job, reply);
    }
    error_set(&job->error, POPVIEW_ERROR_TEMPORARY,
              _("%s cannot take the message at the moment. Try again later."),
              server_name(job->server));
    smtp_reply_quote(reply, &job->error);
    mtp->step = ABORT_GREETING;
    return smtp_job_send(job, "ABRT");
}

static enum smtp_action on_greeting(struct mtp *mtp, struct smtp_job *job,
                                    const struct smtp_reply *reply)
{
    if (smtp_reply_class(reply) == 1)
        return on_delay(mtp, job, reply);
    if (smtp_reply_class(reply) != 2)
        return smtp_job_fail_greeting(job, reply);
    if (job->is_probe) {
        mtp->step = NOOP;
        return smtp_job_send(job, "NOOP");
    }
    if (job->text.eight_bit || smtp_job_has_utf8_address(job)) {
        error_set(&job->error, POPVIEW_ERROR_UNSUPPORTED,
                  _("MTP carries ASCII only. Use ASCII addresses, and encode the message as "
                    "quoted-printable or base64."));
        return SMTP_FINISHED;
    }
    if (job->recipient_count == 1)
        return go_one_by_one(mtp, job);
    mtp->step = ASK_SCHEME;
    return smtp_job_send(job, "MRSQ ?");
}

static enum smtp_action on_probe(struct mtp *mtp, struct smtp_job *job,
                                 const struct smtp_reply *reply)
{
    bool good = smtp_reply_class(reply) == 2;

    if (mtp->step == NOOP) {
        mtp->step = HELP;
        return good ? smtp_job_send(job, "HELP") : smtp_job_fail_greeting(job, reply);
    }
    if (good && !buffer_append_text(&job->capabilities, buffer_data(&reply->text)))
        return smtp_job_out_of_memory(job);
    return SMTP_FINISHED;
}

static enum smtp_action try_scheme(struct mtp *mtp, struct smtp_job *job, bool text_first)
{
    mtp->step = SET_SCHEME;
    mtp->scheme = text_first ? TEXT_FIRST : RECIPIENTS_FIRST;
    mtp->schemes_tried++;
    return smtp_job_send(job, "MRSQ %c", text_first ? 'T' : 'R');
}

static enum smtp_action on_scheme(struct mtp *mtp, struct smtp_job *job,
                                  const struct smtp_reply *reply)
{
    char preferred = buffer_data(&reply->text)[0];

    if (reply->code == 421)
        return smtp_job_fail_message(job, reply);
    if (mtp->step == ASK_SCHEME)
        return reply->code == 215 ? try_scheme(mtp, job, preferred == 'T' || preferred == 't')
                                  : go_one_by_one(mtp, job);
    if (reply->code == 200)
        return mtp->scheme == TEXT_FIRST ? send_bare_mail(mtp, job) : name_recipient(mtp, job);
    return mtp->schemes_tried < 2 ? try_scheme(mtp, job, mtp->scheme != TEXT_FIRST)
                                  : go_one_by_one(mtp, job);
}

static enum smtp_action send_text(struct mtp *mtp, struct smtp_job *job)
{
    mtp->step = TEXT;
    job->delivers = mtp->scheme != TEXT_FIRST;
    return SMTP_SEND_TEXT;
}

static enum smtp_action on_preliminary(struct mtp *mtp, struct smtp_job *job,
                                       const struct smtp_reply *reply)
{
    if (reply->code == 151) {
        job->delivers = mtp->scheme == TEXT_FIRST;
        return send_continue(mtp, job, reply);
    }
    mtp->step = ABORT_RECIPIENT;
    return smtp_job_refuse(job, mtp->recipient, reply) ? smtp_job_send(job, "ABRT") : SMTP_FINISHED;
}

static enum smtp_action on_recipient_refused(struct mtp *mtp, struct smtp_job *job,
                                             const struct smtp_reply *reply)
{
    if (!smtp_is_refusal(reply))
        return smtp_job_fail_message(job, reply);
    /* 452 is a full store: empty it, or do without it, and then name this recipient again. */
    if (reply->code == 452 && mtp->stored_count > 0)
        return send_batch(mtp, job);
    if (reply->code == 452 && mtp->scheme != ONE_BY_ONE)
        return go_one_by_one(mtp, job);
    return smtp_job_refuse(job, mtp->recipient, reply) ? next_recipient(mtp, job) : SMTP_FINISHED;
}

static enum smtp_action on_recipient(struct mtp *mtp, struct smtp_job *job,
                                     const struct smtp_reply *reply)
{
    unsigned class = smtp_reply_class(reply);

    if (class == 1)
        return on_preliminary(mtp, job, reply);
    if (class == 3 && mtp->scheme == ONE_BY_ONE)
        return send_text(mtp, job);
    if (class != 2 || mtp->scheme == ONE_BY_ONE)
        return on_recipient_refused(mtp, job, reply);
    if (mtp->scheme == TEXT_FIRST)
        job->recipients[mtp->recipient].view.delivered = true;
    else
        mtp->stored_count++;
    return next_recipient(mtp, job);
}

static enum smtp_action on_bare_mail_refused(struct mtp *mtp, struct smtp_job *job,
                                             const struct smtp_reply *reply)
{
    if (reply->code == 452 && mtp->scheme == TEXT_FIRST)
        return go_one_by_one(mtp, job);
    return smtp_job_fail_message(job, reply);
}

static enum smtp_action on_text(struct mtp *mtp, struct smtp_job *job,
                                const struct smtp_reply *reply)
{
    if (smtp_reply_class(reply) != 2)
        return mtp->scheme == ONE_BY_ONE ? on_recipient_refused(mtp, job, reply)
                                         : on_bare_mail_refused(mtp, job, reply);
    if (mtp->scheme == ONE_BY_ONE)
        job->recipients[mtp->recipient++].view.delivered = true;
    for (; mtp->scheme == RECIPIENTS_FIRST && mtp->batch_start < mtp->recipient; mtp->batch_start++)
        job->recipients[mtp->batch_start].view.delivered =
            !job->recipients[mtp->batch_start].refusal;
    mtp->stored_count = 0;
    return name_recipient(mtp, job);
}

static enum smtp_action answer(void *state, struct smtp_job *job, const struct smtp_reply *reply)
{
    struct mtp *mtp = state;

    switch (mtp->step) {
    case GREETING:
        return on_greeting(mtp, job, reply);
    case NOOP:
    case HELP:
        return on_probe(mtp, job, reply);
    case ASK_SCHEME:
    case SET_SCHEME:
        return on_scheme(mtp, job, reply);
    case RECIPIENT:
        return on_recipient(mtp, job, reply);
    case ABORT_RECIPIENT:
        return reply->code == 421 ? SMTP_FINISHED : next_recipient(mtp, job);
    case MAIL:
        return smtp_reply_class(reply) == 3 ? send_text(mtp, job)
                                            : on_bare_mail_refused(mtp, job, reply);
    case TEXT:
        return on_text(mtp, job, reply);
    default:
        return SMTP_FINISHED;
    }
}

const struct smtp_dialect mtp_dialect = {sizeof(struct mtp), answer, NULL, NULL};
