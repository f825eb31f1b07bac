/* The simulated link and clock. The server acts at once; its replies take their time. */
#include "base/clock.h"
#include "base/server.h"
#include "drop/world.h"
#include "net/link.h"

#include <assert.h>
#include <string.h>

enum {
    RING_SIZE = 1 << 24,
    SEGMENTS = 1 << 16,
    SEGMENT_SIZE = 4096,
    UPSTREAM_SIZE = 1 << 18
};

struct link {
    enum link_state state;
    struct error error;
    struct popview_connection connection;
    bool in_use;
};

struct segment {
    uint64_t end;
    double due;
};

/* A drop holds the last link while it uses the next. */
static struct link links[3];
static char ring[RING_SIZE];
static struct segment segments[SEGMENTS];
static char upstream[UPSTREAM_SIZE];

static struct wire {
    uint64_t written, taken, first_segment, end_segment;
    double busy_until;
    size_t upstream_length;
    const char *forever;
    bool silent, expecting;
    int64_t waiting_since, timeout;
} wire;

int64_t clock_now_ms(void)
{
    return world.now;
}

static void send_segment(const char *data, size_t length)
{
    double start = (double)(world.now + world.round_trip);

    assert(wire.written + length - wire.taken < RING_SIZE);
    for (size_t i = 0; i < length; i++)
        ring[wire.written++ % RING_SIZE] = data[i];
    wire.busy_until = (start > wire.busy_until ? start : wire.busy_until) +
                      (world.bytes_per_ms > 0 ? (double)length / world.bytes_per_ms : 0);
    assert(wire.end_segment - wire.first_segment < SEGMENTS);
    segments[wire.end_segment++ % SEGMENTS] = (struct segment){wire.written, wire.busy_until};
}

/* How many of length bytes pass before a staged cut. */
static size_t before_cut(int64_t *allowance, size_t length)
{
    if (*allowance < 0)
        return length;
    if ((uint64_t)*allowance < length) {
        length = (size_t)*allowance;
        *allowance = -1;
    } else {
        *allowance -= (int64_t)length;
    }
    return length;
}

void wire_send(const char *data, size_t length)
{
    if (!world.connected || wire.silent)
        return;
    size_t passing = before_cut(&world.cut_down_after, length);
    for (size_t done = 0; done < passing; done += SEGMENT_SIZE)
        send_segment(data + done, passing - done < SEGMENT_SIZE ? passing - done : SEGMENT_SIZE);
    if (passing < length)
        world_hang_up();
}

void wire_send_forever(const char *text)
{
    wire.forever = text;
    wire.silent = true;
}

void wire_fall_silent(void)
{
    wire.silent = true;
}

void world_hang_up(void)
{
    world.connected = false;
}

static void fail(struct link *link, enum popview_error_kind kind)
{
    if (link->state == LINK_FAILED)
        return;
    link->state = LINK_FAILED;
    error_set(&link->error, kind, "The simulated link failed.");
    world.connected = false;
}

struct link *link_open(const struct popview_server *server)
{
    struct link *link = links;

    while (link->in_use)
        link++;
    world.encrypted = server_tls(server) == POPVIEW_TLS_IMPLICIT;
    link->in_use = true;
    link->state = LINK_OPEN;
    link->connection =
        (struct popview_connection){"192.0.2.1", 110, world.encrypted, "", "", "", "", "", 0};
    wire = (struct wire){.expecting = true,
                         .waiting_since = world.now,
                         .timeout = (int64_t)server->timeout_seconds * 1000};
    world.connections++;
    world.connected = true;
    if (world.unreachable)
        fail(link, POPVIEW_ERROR_CONNECT);
    else
        server_connect();
    return link;
}

void link_abort(struct link *link)
{
    fail(link, POPVIEW_ERROR_CLOSED);
}

void link_close(struct link *link)
{
    if (link) {
        link_abort(link);
        link->in_use = false;
    }
}

size_t link_fds(const struct link *link, struct pollfd fds[POPVIEW_MAX_FDS])
{
    (void)link, (void)fds;
    return 0;
}

static int64_t next_arrival(void)
{
    if (wire.first_segment == wire.end_segment)
        return wire.forever || !world.connected ? world.now : CLOCK_NEVER;
    double due = segments[wire.first_segment % SEGMENTS].due;
    return (int64_t)due + (due > (double)(int64_t)due);
}

int link_timeout(const struct link *link)
{
    if (link->state == LINK_FAILED)
        return 0;
    return clock_sooner(clock_timeout(next_arrival()),
                        wire.expecting ? clock_timeout(wire.waiting_since + wire.timeout) : -1);
}

void link_process(struct link *link)
{
    if (wire.expecting && world.now >= wire.waiting_since + wire.timeout &&
        next_arrival() > world.now)
        fail(link, POPVIEW_ERROR_TIMEOUT);
}

enum link_state link_state(const struct link *link)
{
    return link->state;
}

const struct error *link_error(const struct link *link)
{
    return &link->error;
}

const struct popview_connection *link_connection(const struct link *link)
{
    return &link->connection;
}

static size_t take_arrived(char *room, size_t limit)
{
    size_t length = 0;

    while (length < limit && wire.first_segment < wire.end_segment && next_arrival() <= world.now) {
        uint64_t end = segments[wire.first_segment % SEGMENTS].end;
        while (length < limit && wire.taken < end)
            room[length++] = ring[wire.taken++ % RING_SIZE];
        wire.first_segment += wire.taken == end;
    }
    if (length == 0 && wire.forever) {
        size_t period = strlen(wire.forever);
        for (; length + period <= limit; length += period)
            memcpy(room + length, wire.forever, period);
    }
    return length;
}

size_t link_read(struct link *link, struct buffer *input, size_t limit)
{
    if (link->state == LINK_FAILED || next_arrival() > world.now)
        return 0;
    if (world.largest_read > 0 && limit > world.largest_read)
        limit = world.largest_read;
    char *room = buffer_reserve(input, limit);
    if (!room) {
        fail(link, POPVIEW_ERROR_MEMORY);
        return 0;
    }
    size_t length = take_arrived(room, limit);
    buffer_commit(input, length);
    wire.waiting_since = world.now;
    if (length == 0)
        fail(link, POPVIEW_ERROR_CLOSED);
    return length;
}

bool link_write(struct link *link, const void *data, size_t length)
{
    if (link->state == LINK_FAILED)
        return false;
    assert(wire.upstream_length + length < UPSTREAM_SIZE);
    memcpy(upstream + wire.upstream_length, data, length);
    wire.upstream_length += length;
    return true;
}

static void log_command(const char *line, char separator)
{
    size_t length = strlen(line);

    if (world.log_length + length + 2 > WORLD_LOG_SIZE)
        return;
    memcpy(world.log + world.log_length, line, length);
    world.log_length += length;
    world.log[world.log_length++] = separator;
    world.log[world.log_length] = '\0';
}

void link_flush(struct link *link)
{
    size_t length = before_cut(&world.cut_up_after, wire.upstream_length);
    char *end = upstream + length;
    char *lf;

    world.flights += length > 0;
    for (char *line = upstream; link->state == LINK_OPEN && world.connected &&
                                (lf = memchr(line, '\n', (size_t)(end - line)));
         line = lf + 1) {
        assert(lf > line && lf[-1] == '\r');
        lf[-1] = '\0';
        log_command(line, lf + 1 == end ? '|' : ';');
        if (!wire.silent && (line == upstream || !world.quirks.loses_pipelined))
            server_command(line);
    }
    if (length < wire.upstream_length)
        world_hang_up();
    wire.upstream_length = 0;
}

size_t link_unsent(const struct link *link)
{
    (void)link;
    return wire.upstream_length;
}

void link_expect(struct link *link, bool reply_due)
{
    (void)link;
    if (reply_due && !wire.expecting)
        wire.waiting_since = world.now;
    wire.expecting = reply_due;
}

void link_start_tls(struct link *link, size_t leftover)
{
    if (leftover > 0 || wire.taken < wire.written)
        fail(link, POPVIEW_ERROR_TLS);
    else
        world.encrypted = link->connection.encrypted = true;
}
