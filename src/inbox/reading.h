/* An open message: first what TOP gave, then all of it, rendered beside the event loop. */
#ifndef INBOX_READING_H
#define INBOX_READING_H

#include "inbox/inbox.h"

struct document;
struct mail_message;
struct mail_render_facts;
struct mail_render_options;
struct reading;

enum reading_state {
    READING_TRANSFERRING,
    READING_RENDERING, /* the transfer is over, and a newer document is on its way */
    READING_WHOLE,
    READING_CANCELLED, /* the document holds what had come */
    READING_FAILED     /* the same */
};

struct reading_status {
    enum reading_state state;
    uint64_t received;
    uint64_t size;     /* as listed, so only a guess; or POPVIEW_SIZE_UNKNOWN */
    const char *error; /* for FAILED: safe text */
    bool maybe_short;  /* a long TOP gave less than the listed size: offer reading_retry */
};

/*
 * A first document can be taken at once. The message counts as read when all of it has come.
 * options is copied, but its strings must outlive the inbox; its partial and cancel members are
 * set here.
 */
struct reading *reading_open(struct inbox *inbox, popview_id id,
                             const struct mail_render_options *options);

/* Cancels the transfer and the rendering. Jobs from reading_run go on. */
void reading_close(struct reading *reading);

struct reading_status reading_status(const struct reading *reading);

/* The newest document, once, or NULL. Ask after each inbox_process. The caller owns it. */
struct document *reading_take_document(struct reading *reading);

/* About the newest document. Valid until the next inbox_process. */
const struct mail_render_facts *reading_facts(const struct reading *reading);

/* Renders again with other options. */
void reading_set_options(struct reading *reading, const struct mail_render_options *options);

/* Stops the transfer and shows what has come. */
void reading_cancel(struct reading *reading);

/* Fetches the message again: by RETR if it may be short. */
void reading_retry(struct reading *reading);

typedef void reading_job_fn(struct mail_message *message, void *job);
typedef void reading_finish_fn(void *job);

/*
 * Calls run on a worker thread, with the parsed message to itself, then finish from inbox_process
 * or inbox_free, even if the reading was closed meanwhile. False, and neither is called, while
 * the message is not whole.
 */
bool reading_run(struct reading *reading, reading_job_fn *run, reading_finish_fn *finish,
                 void *job);

#endif
