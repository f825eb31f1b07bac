#include "drop/command.h"

#include "net/link.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    LINE_COST = 32,
    /* Short replies take more of the server's time than of the link's, so their count is capped. */
    MOST_BACKGROUND_COMMANDS = 4096,
    OVERLAPS_THAT_PROVE = 8,
    /* More lines than any message has, yet few enough that no server's arithmetic overflows. */
    ALL_LINES = 99999999,
    DEEP_PREVIEW_FACTOR = 20,
    COMMAND_SIZE = 48
};

static size_t count_of(const struct buffer *queue)
{
    return buffer_length(queue) / sizeof(struct command);
}

static struct command first_of(const struct buffer *queue)
{
    struct command command = {0};

    if (count_of(queue) > 0)
        memcpy(&command, buffer_data(queue), sizeof command);
    return command;
}

static unsigned lines_of(const struct popview_drop *drop, const struct command *command)
{
    if (command->kind != COMMAND_PREVIEW)
        return command->kind == COMMAND_BODY ? ALL_LINES : 0;
    const struct slot *slot = &drop->table.slots[command->number];
    bool deep = slot->flags & SLOT_BOUND && table_has(&drop->table, slot->id, MESSAGE_DEEP);

    return drop->options.preview_lines * (deep ? DEEP_PREVIEW_FACTOR : 1);
}

static int format_pop3(const struct popview_drop *drop, const struct command *command,
                       char line[COMMAND_SIZE])
{
    static const char *const verbs[] = {
        [COMMAND_LAST] = "LAST", [COMMAND_LIST] = "LIST", [COMMAND_UIDL] = "UIDL",
        [COMMAND_DELE] = "DELE", [COMMAND_RSET] = "RSET", [COMMAND_NOOP] = "NOOP",
        [COMMAND_QUIT] = "QUIT",
    };
    const char *verb = command->by_retr ? "RETR" : verbs[command->kind];

    if (!verb)
        return snprintf(line, COMMAND_SIZE, "TOP %" PRIu32 " %u", command->number,
                        lines_of(drop, command));
    if (command->number == 0)
        return snprintf(line, COMMAND_SIZE, "%s", verb);
    return snprintf(line, COMMAND_SIZE, "%s %" PRIu32, verb, command->number);
}

/* All but QUIT start with READ, and the reader supplies the rest. */
static int format_pop2(const struct command *command, char line[COMMAND_SIZE])
{
    if (command->kind == COMMAND_QUIT)
        return snprintf(line, COMMAND_SIZE, "QUIT");
    return snprintf(line, COMMAND_SIZE, "READ %" PRIu32, command->number ? command->number : 1);
}

static void write_line(struct popview_drop *drop, struct slice line, size_t public_length)
{
    char shown[64];

    if (public_length >= line.length) {
        server_trace(drop->server, POPVIEW_TRACE_SENT, line.data, line.length);
    } else {
        snprintf(shown, sizeof shown, "%.*s[hidden]", (int)public_length, line.data);
        server_trace(drop->server, POPVIEW_TRACE_SENT, shown, strlen(shown));
    }
    if (link_write(drop->session.link, line.data, line.length))
        link_write(drop->session.link, "\r\n", 2);
}

static bool await(struct popview_drop *drop, struct command command)
{
    struct pipeline *pipeline = &drop->session.pipeline;

    command.overlaps = count_of(&pipeline->awaited) > 0;
    command.stamp = window_stamp(&drop->window, drop->now, pipeline->flight_open);
    pipeline->overlapped = command.overlaps;
    if (!command.overlaps)
        pipeline->heard_at = drop->now;
    if (!buffer_append(&pipeline->awaited, &command, sizeof command))
        drop_fail_memory(drop);
    return !drop_failed(drop);
}

static void transmit(struct popview_drop *drop, const struct command *command)
{
    char line[COMMAND_SIZE];
    int length = drop_is_pop2(drop) ? format_pop2(command, line) : format_pop3(drop, command, line);

    if (await(drop, *command))
        write_line(drop, (struct slice){line, (size_t)length}, SIZE_MAX);
}

/*
 * A server that loses a pipelined command would have its next reply taken for that one's. So until
 * it has answered a whole flight, each flight waits for the last to end, and a loss is a stall.
 */
static bool may_transmit(const struct popview_drop *drop)
{
    const struct pipeline *pipeline = &drop->session.pipeline;

    return count_of(&pipeline->awaited) == 0 ||
           (drop_pipelines(drop) && (drop->lore.pipelining_proven || pipeline->flight_open));
}

static uint32_t estimate(const struct popview_drop *drop, const struct command *command)
{
    if (command->by_retr || command->kind == COMMAND_BODY) {
        uint32_t size = drop->table.slots[command->number].size;
        return size == SIZE_UNKNOWN || size < LINE_COST ? drop->lore.preview_cost : size;
    }
    if (command->kind == COMMAND_PREVIEW)
        return drop->lore.preview_cost;
    return command->kind == COMMAND_HEADERS ? drop->lore.header_cost : LINE_COST;
}

void command_add(struct popview_drop *drop, struct command command)
{
    struct pipeline *pipeline = &drop->session.pipeline;

    command.cost = estimate(drop, &command);
    pipeline->cost += command.cost;
    if (command.kind == COMMAND_PREVIEW)
        pipeline->screen_cost += command.cost;
    if (command.by_retr)
        drop->session.retrieved = true;

    if (command_can_send(drop))
        transmit(drop, &command);
    else if (!buffer_append(&pipeline->backlog, &command, sizeof command))
        drop_fail_memory(drop);
}

void command_add_plain(struct popview_drop *drop, enum command_kind kind, uint32_t number)
{
    command_add(drop, (struct command){.kind = kind, .number = number});
}

void command_send_line(struct popview_drop *drop, enum command_kind kind, struct slice line,
                       size_t public_length)
{
    if (kind == COMMAND_NONE || await(drop, (struct command){.kind = kind}))
        write_line(drop, line, public_length);
}

void command_await_greeting(struct popview_drop *drop)
{
    await(drop, (struct command){.kind = COMMAND_GREETING});
}

void command_open_flight(struct popview_drop *drop)
{
    struct pipeline *pipeline = &drop->session.pipeline;

    pipeline->flight_open = count_of(&pipeline->awaited) == 0;
    while (count_of(&pipeline->backlog) > 0 && may_transmit(drop) && !drop_failed(drop)) {
        struct command command = first_of(&pipeline->backlog);
        buffer_consume(&pipeline->backlog, sizeof command);
        transmit(drop, &command);
    }
}

void command_close_flight(struct popview_drop *drop)
{
    drop->session.pipeline.flight_open = false;
    link_expect(drop->session.link, count_of(&drop->session.pipeline.awaited) > 0);
    if (!drop_failed(drop))
        link_flush(drop->session.link);
}

struct command command_current(const struct popview_drop *drop)
{
    return first_of(&drop->session.pipeline.awaited);
}

static void average(uint32_t *mean, uint64_t sample)
{
    enum {
        GREATEST_SAMPLE = 64 * 1024
    };

    *mean =
        (*mean * 7 + LINE_COST + (uint32_t)(sample < GREATEST_SAMPLE ? sample : GREATEST_SAMPLE)) /
        8;
}

void command_finish(struct popview_drop *drop)
{
    struct pipeline *pipeline = &drop->session.pipeline;
    struct lore *lore = &drop->lore;
    struct command command = command_current(drop);

    buffer_consume(&pipeline->awaited, sizeof command);
    pipeline->cost -= command.cost;
    if (command.kind == COMMAND_PREVIEW)
        pipeline->screen_cost -= command.cost;
    if (pipeline->in_reply && command.kind == COMMAND_PREVIEW)
        average(&lore->preview_cost, pipeline->reply_size);
    if (pipeline->in_reply && command.kind == COMMAND_HEADERS)
        average(&lore->header_cost, pipeline->reply_size);
    pipeline->in_reply = false;
    pipeline->reply_size = 0;

    drop->window.delivered += LINE_COST;
    if (command.kind != COMMAND_GREETING)
        window_measure(&drop->window, command.stamp, drop->now);
    if (command.overlaps && command.kind > COMMAND_STAT) {
        lore->overlaps_answered++;
        if (count_of(&pipeline->awaited) == 0 && lore->overlaps_answered >= OVERLAPS_THAT_PROVE) {
            lore->pipelining_proven = true;
            lore->pipelining_broken = false;
            lore->pipelining_strikes = 0;
        }
    }
}

bool command_none_pending(const struct popview_drop *drop)
{
    const struct pipeline *pipeline = &drop->session.pipeline;

    return count_of(&pipeline->awaited) == 0 && count_of(&pipeline->backlog) == 0;
}

bool command_can_send(const struct popview_drop *drop)
{
    return !drop_failed(drop) && count_of(&drop->session.pipeline.backlog) == 0 &&
           may_transmit(drop);
}

bool command_has_screen_room(const struct popview_drop *drop)
{
    return command_can_send(drop) &&
           drop->session.pipeline.screen_cost < window_screen_size(&drop->window);
}

bool command_has_room(const struct popview_drop *drop)
{
    const struct pipeline *pipeline = &drop->session.pipeline;

    return command_can_send(drop) && pipeline->cost < window_size(&drop->window) &&
           count_of(&pipeline->awaited) < MOST_BACKGROUND_COMMANDS;
}
