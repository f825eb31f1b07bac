#include "inbox/reading.h"

#include <poll.h>

#include "config/account.h"
#include "inbox/core.h"
#include "inbox/download.h"
#include "inbox/marks.h"
#include "mail/message.h"
#include "support/file.h"
#include "support/worker.h"
#include "text/document.h"

enum {
    /* Long enough for an ordinary TOP, which saves painting a view that is gone a moment later. */
    FIRST_VIEW_WAIT_MS = 8,
    HEAD_LENGTH = 32 * 1024
};

/* The bytes of a message, parsed by whichever thread needs them first. Reference-counted. */
struct source {
    GMutex lock;
    GBytes *top; /* or else fd */
    int fd;
    bool partial;
    const char *fallback_charset;
    struct mail_message *message;
    GError *error;
};

struct rendering {
    struct reading *reading; /* NULL once the result is no longer wanted */
    struct source *source;
    struct mail_render_options options;
    atomic_bool cancel;
    struct document *document;
    struct mail_render_facts facts;
};

struct reading {
    struct inbox *inbox;
    popview_id id;
    struct mail_render_options options;
    struct download *download;
    struct source *source;
    size_t source_length;
    struct rendering *rendering;
    struct document *document;
    struct mail_render_facts facts;
    enum reading_state outcome; /* of the transfer */
    char *error;
    bool maybe_short;
    uint64_t received;
};

/* ---- Sources ---- */

static void source_clear(void *data)
{
    struct source *source = data;
    mail_message_free(source->message);
    g_bytes_unref(source->top);
    file_close(&source->fd);
    g_clear_error(&source->error);
    g_mutex_clear(&source->lock);
}

static void source_release(struct source *source)
{
    if (source)
        g_atomic_rc_box_release_full(source, source_clear);
}

/* Takes top or fd. */
static struct source *source_new(const struct inbox *inbox, GBytes *top, int fd, bool partial)
{
    struct source *source = g_atomic_rc_box_new0(struct source);
    g_mutex_init(&source->lock);
    source->top = top;
    source->fd = fd;
    source->partial = partial;
    source->fallback_charset = inbox->account->charset;
    return source;
}

static struct mail_message *source_message(struct source *source)
{
    g_mutex_lock(&source->lock);
    if (!source->message && !source->top)
        source->message = mail_message_open(source->fd, source->fallback_charset, &source->error);
    if (!source->message) {
        size_t length = 0;
        const char *data = source->top ? g_bytes_get_data(source->top, &length) : NULL;
        source->message =
            mail_message_from_bytes(data ? data : "", length, source->fallback_charset);
    }
    g_mutex_unlock(&source->lock);
    return source->message;
}

/* ---- Rendering ---- */

static void render(void *job)
{
    struct rendering *rendering = job;
    if (!atomic_load(&rendering->cancel))
        rendering->document = mail_message_render(source_message(rendering->source),
                                                  &rendering->options, &rendering->facts);
}

static void set_outcome(struct reading *reading, enum reading_state outcome, const GError *error)
{
    reading->outcome = outcome;
    g_free(reading->error);
    reading->error = error ? g_strdup(error->message) : NULL;
}

static void finish_rendering(void *job)
{
    struct rendering *rendering = job;
    struct reading *reading = rendering->reading;
    if (reading) {
        document_free(reading->document);
        reading->document = g_steal_pointer(&rendering->document);
        reading->facts = rendering->facts;
        reading->rendering = NULL;
        if (rendering->source->error)
            set_outcome(reading, READING_FAILED, rendering->source->error);
        reading->inbox->changes |= INBOX_CHANGED_SCREEN;
    }
    document_free(rendering->document);
    source_release(rendering->source);
    g_free(rendering);
}

static void stop_rendering(struct reading *reading)
{
    struct rendering *rendering = g_steal_pointer(&reading->rendering);
    if (rendering) {
        atomic_store(&rendering->cancel, true);
        rendering->reading = NULL;
    }
}

static void start_rendering(struct reading *reading)
{
    stop_rendering(reading);
    if (!reading->source)
        return;
    struct rendering *rendering = reading->rendering = g_new0(struct rendering, 1);
    rendering->reading = reading;
    rendering->source = g_atomic_rc_box_acquire(reading->source);
    rendering->options = reading->options;
    rendering->options.partial = reading->source->partial;
    rendering->options.cancel = &rendering->cancel;
    worker_add(reading->inbox->renderer, render, finish_rendering, rendering);
}

static void show_source(struct reading *reading, struct source *source, size_t length)
{
    source_release(reading->source);
    reading->source = source;
    reading->source_length = length;
    start_rendering(reading);
}

static void show_top(struct reading *reading, GBytes *top)
{
    show_source(reading, source_new(reading->inbox, top, -1, true), g_bytes_get_size(top));
}

/* Made from the row alone, so it is quick enough for the event loop. */
static struct document *render_row(const struct reading *reading)
{
    struct inbox_row row = inbox_row(reading->inbox, reading->id);
    g_autoptr(GString) headers = g_string_new(NULL);
    if (*row.from_addr) {
        g_autofree char *name = g_strdelimit(g_strdup(row.from_name), "\"\\", '\'');
        g_string_append_printf(headers, "From: \"%s\" <%s>\n", name, row.from_addr);
    }
    if (row.listed)
        g_string_append_printf(headers, "Subject: %s\n", row.subject);
    g_string_append_c(headers, '\n');
    struct mail_message *message = mail_message_from_bytes(headers->str, headers->len, NULL);
    struct document *document = mail_message_render(
        message, &(struct mail_render_options){.partial = true, .width = reading->options.width},
        NULL);
    mail_message_free(message);
    return document;
}

static void make_first_view(struct reading *reading)
{
    struct inbox *inbox = reading->inbox;
    GBytes *top = tops_get(inbox, reading->id);
    if (top) {
        struct pollfd rendered = {.fd = worker_fd(inbox->renderer), .events = POLLIN};
        worker_process(inbox->renderer);
        show_top(reading, g_bytes_ref(top));
        if (poll(&rendered, 1, FIRST_VIEW_WAIT_MS) > 0)
            worker_process(inbox->renderer);
    }
    if (!reading->document)
        reading->document = render_row(reading);
}

/* ---- Transfer ---- */

static void finish_transfer(void *context, const struct download_result *result)
{
    struct reading *reading = context;
    struct inbox *inbox = reading->inbox;
    int fd = result->fd;
    reading->received = download_received(reading->download);
    reading->download = NULL;
    reading->maybe_short = result->maybe_short;
    if (!result->error) {
        set_outcome(reading, READING_WHOLE, NULL);
        marks_set_seen(inbox, reading->id, true);
    } else {
        set_outcome(reading, result->cancelled ? READING_CANCELLED : READING_FAILED, result->error);
        inbox->changes |= INBOX_CHANGED_SCREEN;
    }
    if (fd >= 0 && (!result->error || reading->received > reading->source_length))
        show_source(reading, source_new(inbox, NULL, fd, result->error != NULL),
                    result->error ? reading->received : SIZE_MAX);
    else
        file_close(&fd);
}

static void start_transfer(struct reading *reading, unsigned flags)
{
    set_outcome(reading, READING_TRANSFERRING, NULL);
    reading->download =
        download_start(reading->inbox, reading->id, flags, finish_transfer, reading);
}

struct reading *reading_open(struct inbox *inbox, popview_id id,
                             const struct mail_render_options *options)
{
    struct reading *reading = g_new(struct reading, 1);
    *reading = (struct reading){inbox, id, *options, .outcome = READING_TRANSFERRING};
    inbox->listing.cursor_pinned = true;
    start_transfer(reading, 0);
    make_first_view(reading);
    return reading;
}

void reading_close(struct reading *reading)
{
    if (!reading)
        return;
    if (reading->download)
        download_abandon(reading->download);
    stop_rendering(reading);
    source_release(reading->source);
    document_free(reading->document);
    g_free(reading->error);
    g_free(reading);
}

struct reading_status reading_status(const struct reading *reading)
{
    bool rendering = reading->rendering && !reading->download;
    return (struct reading_status){
        .state = rendering ? READING_RENDERING : reading->outcome,
        .received = reading->download ? download_received(reading->download) : reading->received,
        .size = popview_drop_identity(reading->inbox->drop, reading->id).size,
        .error = reading->error,
        .maybe_short = reading->maybe_short,
    };
}

struct document *reading_take_document(struct reading *reading)
{
    /* With no TOP to show, the start of a long transfer serves as one. */
    GBytes *head = !reading->source && reading->download
                       ? download_head(reading->download, HEAD_LENGTH)
                       : NULL;
    if (head)
        show_top(reading, head);
    return g_steal_pointer(&reading->document);
}

const struct mail_render_facts *reading_facts(const struct reading *reading)
{
    return &reading->facts;
}

void reading_set_options(struct reading *reading, const struct mail_render_options *options)
{
    reading->options = *options;
    start_rendering(reading);
}

void reading_cancel(struct reading *reading)
{
    if (reading->download)
        download_cancel(reading->download);
}

void reading_retry(struct reading *reading)
{
    if (!reading->download)
        start_transfer(reading, reading->maybe_short ? DOWNLOAD_FORCE_RETR : 0);
}

/* ---- Jobs on the parsed message ---- */

struct errand {
    struct inbox *inbox;
    struct source *source;
    reading_job_fn *run;
    reading_finish_fn *finish;
    void *job;
};

static void run_errand(void *job)
{
    struct errand *errand = job;
    errand->run(source_message(errand->source), errand->job);
}

static void finish_errand(void *job)
{
    struct errand *errand = job;
    errand->inbox->changes |= INBOX_CHANGED_SCREEN;
    errand->finish(errand->job);
    source_release(errand->source);
    g_free(errand);
}

bool reading_run(struct reading *reading, reading_job_fn *run, reading_finish_fn *finish, void *job)
{
    if (reading->outcome != READING_WHOLE)
        return false;
    struct errand *errand = g_new(struct errand, 1);
    *errand =
        (struct errand){reading->inbox, g_atomic_rc_box_acquire(reading->source), run, finish, job};
    worker_add(reading->inbox->jobs, run_errand, finish_errand, errand);
    return true;
}
