#include "submit/script_link.h"

#include "net/link.h"

#include <stdlib.h>
#include <string.h>

enum {
    ROOM = 1024 * 1024,
    MOST_TURNS = 10 * ROOM
};

/* It allocates nothing itself, so that failing allocations strike only the code under test. */
static struct link {
    struct script script;
    size_t position; /* in the script */
    bool sent_cr;
    size_t owed_lines;    /* of the client's, by the script so far */
    size_t written_lines; /* of the client's, in fact */
    char output[ROOM];
    size_t queued, flushed;
    size_t read_budget;
    unsigned idle_reads;
    struct error error;
    char transcript[ROOM];
    size_t transcript_length;
} only;

static void record(char byte)
{
    if (only.transcript_length < ROOM - 1)
        only.transcript[only.transcript_length++] = byte;
    only.transcript[only.transcript_length] = '\0';
}

void script_play(const struct script *script)
{
    only.script = *script;
    only.transcript[only.transcript_length = 0] = '\0';
}

const char *script_transcript(void)
{
    return only.transcript;
}

const struct popview_submit_status *script_run(struct popview_submit *submit)
{
    for (size_t turns = 0; turns < MOST_TURNS; turns++) {
        popview_submit_process(submit);
        if (popview_submit_status(submit)->outcome != POPVIEW_SUBMIT_WORKING)
            return popview_submit_status(submit);
    }
    abort();
}

struct link *link_open(const struct popview_server *server)
{
    (void)server;
    only.position = only.owed_lines = only.written_lines = only.queued = only.flushed = 0;
    only.sent_cr = false;
    only.idle_reads = 0;
    error_clear(&only.error);
    return &only;
}

void link_abort(struct link *link)
{
    error_set(&link->error, POPVIEW_ERROR_CLOSED, "closed");
}

void link_close(struct link *link)
{
    (void)link;
}

size_t link_fds(const struct link *link, struct pollfd fds[POPVIEW_MAX_FDS])
{
    (void)link, (void)fds;
    return 0;
}

int link_timeout(const struct link *link)
{
    (void)link;
    return -1;
}

void link_process(struct link *link)
{
    link->read_budget = link->script.burst ? link->script.burst : SIZE_MAX;
    link_flush(link);
}

enum link_state link_state(const struct link *link)
{
    return link->error.kind ? LINK_FAILED : LINK_OPEN;
}

const struct error *link_error(const struct link *link)
{
    return &link->error;
}

const struct popview_connection *link_connection(const struct link *link)
{
    static const struct popview_connection connection = {.address = "script"};

    (void)link;
    return &connection;
}

/* Whether the server has a byte to send now. */
static bool has_turn(struct link *link)
{
    const struct script *script = &link->script;

    while (link->position < script->length && script->text[link->position] == '>' &&
           (link->position == 0 || script->text[link->position - 1] == '\n')) {
        const char *end =
            memchr(script->text + link->position, '\n', script->length - link->position);
        link->position = end ? (size_t)(end - script->text) + 1 : script->length;
        link->owed_lines++;
    }
    return link->written_lines >= link->owed_lines && link->position < script->length;
}

size_t link_read(struct link *link, struct buffer *input, size_t limit)
{
    size_t count = 0;

    for (; count < limit && link->read_budget > 0 && !link->error.kind && has_turn(link); count++) {
        char byte = link->script.text[link->position];

        link->sent_cr = byte == '\n' && !link->sent_cr;
        if (!buffer_append(input, link->sent_cr ? "\r" : &byte, 1))
            error_set_memory(&link->error);
        if (!link->sent_cr)
            record(link->script.text[link->position++]);
        link->read_budget--;
    }
    /* Several turns with nothing to say or hear mean that the script is over, or has been left. */
    link->idle_reads = count > 0 || link->read_budget == 0 ? 0 : link->idle_reads + 1;
    if (link->idle_reads > 2 && !link->error.kind)
        link_abort(link);
    return count;
}

bool link_write(struct link *link, const void *data, size_t length)
{
    if (link->error.kind || length > ROOM - link->queued)
        return false;
    memcpy(link->output + link->queued, data, length);
    link->queued += length;
    return true;
}

void link_flush(struct link *link)
{
    for (; link_unsent(link) > 0 && !link->error.kind; link->flushed++) {
        const char *next = link->output + link->flushed;

        if (link->script.capacity && link->flushed == link->script.capacity)
            return;
        if (link->flushed == 0 || next[-1] == '\n')
            record('>');
        if (*next == '\n' && (link->flushed == 0 || next[-1] != '\r'))
            abort();
        if (*next != '\r')
            record(*next);
        link->written_lines += *next == '\n';
        link->idle_reads = 0;
    }
}

size_t link_unsent(const struct link *link)
{
    return link->queued - link->flushed;
}

void link_expect(struct link *link, bool reply_due)
{
    (void)link, (void)reply_due;
}

void link_start_tls(struct link *link, size_t leftover)
{
    if (leftover > 0)
        error_set(&link->error, POPVIEW_ERROR_TLS, "plaintext");
    link_write(link, "[TLS]\r\n", strlen("[TLS]\r\n"));
}
