/*
 * Runs a whole drop against a server that says whatever the input does, so the POP3 and POP2
 * readers are tried together with all that acts on their replies. The first byte picks the
 * settings. Each later piece, up to a NUL, answers one command.
 */
#include "drop/world.h"

#include <stdlib.h>
#include <string.h>

enum {
    TURNS = 200,
    MOST_ROWS = 1000
};

struct world world;
static const char *next, *end;

void server_command(const char *line)
{
    const char *nul = memchr(next, '\0', (size_t)(end - next));

    (void)line;
    wire_send(next, (size_t)((nul ? nul : end) - next));
    next = nul ? nul + 1 : end;
    if (next == end)
        world_hang_up();
}

void server_connect(void)
{
    server_command("");
}

static void on_event(void *context, const struct popview_event *event)
{
    struct popview_drop *drop = *(struct popview_drop **)context;
    static char copy[1 << 20];
    size_t count;
    const popview_id *order = popview_drop_order(drop, &count);

    if (event->length > 0)
        memcpy(copy, event->data, event->length < sizeof copy ? event->length : sizeof copy);
    if (event->kind == POPVIEW_EVENT_ORDER && count > 0)
        popview_drop_want(drop, &order[count - 1], 1);
    else if (event->kind == POPVIEW_EVENT_PREVIEW)
        popview_drop_retrieve(drop, event->id, 0, copy);
    else if (event->kind == POPVIEW_EVENT_BODY_END && popview_drop_mark(drop, event->id, true))
        popview_drop_commit(drop, POPVIEW_THEN_STAY);
    if (popview_drop_status(drop)->listed_count > popview_drop_status(drop)->count)
        abort();
}

/* A large count is lawful, and would only make each run slow. */
static bool claims_many(const char *text, size_t length)
{
    for (size_t i = 0; i + 1 < length; i++) {
        size_t at = i + 1;
        unsigned long count = 0;
        if (text[i] != '#' && text[i] != 'K' && text[i] != 'k')
            continue;
        while (at < length && strchr(" \t\r", text[at]))
            at++;
        for (; at < length && text[at] >= '0' && text[at] <= '9' && count < 100000000; at++)
            count = count * 10 + (unsigned long)(text[at] - '0');
        if (count > MOST_ROWS && count <= 2000000)
            return true;
    }
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct popview_identity known = {"a", 1, 1, 1};

    if (size == 0 || claims_many((const char *)data, size))
        return 0;
    next = (const char *)data + 1;
    end = (const char *)data + size;
    world.now = 1;
    world.round_trip = 1;
    world.cut_down_after = world.cut_up_after = -1;
    world.largest_read = data[0] >> 5;

    struct popview_server *server = popview_server_new(data[0] & 1 ? POPVIEW_POP2 : POPVIEW_POP3);
    popview_server_set_text(server, POPVIEW_USER, "alice");
    popview_server_set_tls(server, (data[0] & 3) == 2 ? POPVIEW_TLS_STARTTLS : POPVIEW_TLS_NONE);
    popview_server_set_auth(server, data[0] & 4 ? POPVIEW_AUTH_APOP : POPVIEW_AUTH_AUTO);
    struct popview_drop *drop = popview_drop_new(server, on_event, &drop);
    popview_drop_set_password(drop, "sample");
    if (data[0] & 8)
        popview_drop_remember(drop, &known, POPVIEW_MARKED | POPVIEW_IN_DOUBT);
    for (int turn = 0; turn < TURNS && popview_drop_timeout(drop) >= 0 &&
                       (next < end || world.connected ||
                        popview_drop_status(drop)->state != POPVIEW_STATE_WAITING);
         turn++) {
        world.now += popview_drop_timeout(drop);
        popview_drop_process(drop);
    }
    popview_drop_free(drop);
    popview_server_free(server);
    return 0;
}
