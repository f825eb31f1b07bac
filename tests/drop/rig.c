#include "drop/rig.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* More turns than this without time passing is a busy loop. */
    MOST_TURNS_AT_ONCE = 100000,
    MOST_ROWS = 64
};

struct rig rig;

static void append(struct text *text, const char *data, size_t length)
{
    if (text->length + length < RIG_TEXT_SIZE) {
        memcpy(text->data + text->length, data, length);
        text->data[text->length + length] = '\0';
    }
    text->length += length;
}

static void on_trace(void *context, enum popview_trace_kind kind, const char *line, size_t length)
{
    (void)context, (void)kind;
    append(&rig.trace, line, length);
    append(&rig.trace, "\n", 1);
}

static void fill_screen(void)
{
    size_t count;

    popview_drop_order(rig.drop, &count);
    size_t rows = count < rig.screen_rows ? count : rig.screen_rows;
    rig_want(count - rows + 1, rows);
    rig.screen_rows = 0;
}

void rig_on_event(void *context, const struct popview_event *event)
{
    rig.counts[event->kind]++;
    rig.last[event->kind] = *event;
    rig.errors[event->kind].kind = POPVIEW_OK;
    if (event->error) {
        error_set(&rig.errors[event->kind], event->error->kind, "%s", event->error->explanation);
        error_set_words(&rig.errors[event->kind], event->error->server_words,
                        strlen(event->error->server_words));
    }
    if (event->kind == POPVIEW_EVENT_HEADERS || event->kind == POPVIEW_EVENT_PREVIEW) {
        rig.head.length = 0;
        append(&rig.head, event->data, event->length);
    } else if (event->kind == POPVIEW_EVENT_BODY_BEGIN) {
        rig.body.length = 0;
    } else if (event->kind == POPVIEW_EVENT_BODY_DATA) {
        append(&rig.body, event->data, event->length);
    } else if (event->kind == POPVIEW_EVENT_ORDER && rig.screen_rows > 0) {
        fill_screen();
    }
    if (rig.also)
        rig.also(context, event);
}

int rig_set_up(void **state)
{
    (void)state;
    world_reset(5);
    memset(rig.counts, 0, sizeof rig.counts);
    rig.head.length = rig.body.length = rig.trace.length = rig.screen_rows = 0;
    rig.also = NULL;
    rig.server = popview_server_new(POPVIEW_POP3);
    assert_true(popview_server_set_text(rig.server, POPVIEW_HOST, "pop.example.org"));
    assert_true(popview_server_set_text(rig.server, POPVIEW_USER, "alice"));
    popview_server_set_trace(rig.server, on_trace, NULL);
    return 0;
}

int rig_tear_down(void **state)
{
    (void)state;
    popview_drop_free(rig.drop);
    popview_server_free(rig.server);
    rig.drop = NULL;
    world_free();
    return 0;
}

void rig_new(void)
{
    popview_drop_free(rig.drop);
    rig.drop = popview_drop_new(rig.server, rig_on_event, NULL);
    assert_true(popview_drop_set_password(rig.drop, "tanstaaf"));
}

void rig_start(void)
{
    if (!rig.drop)
        rig_new();
    RUN_UNTIL(!rig_status()->listing);
    rig_rest();
}

void rig_restart(bool with_cache)
{
    struct popview_drop *old = rig.drop;
    size_t count;
    const popview_id *order = popview_drop_order(old, &count);

    rig.drop = NULL;
    rig_new();
    for (size_t i = 0; i < count; i++) {
        struct popview_identity identity = popview_drop_identity(old, order[i]);
        unsigned flags = popview_drop_flags(old, order[i]);
        if (with_cache || flags & POPVIEW_MARKED)
            assert_int_not_equal(
                popview_drop_remember(rig.drop, &identity,
                                      with_cache ? flags : flags & ~(unsigned)POPVIEW_LISTED),
                POPVIEW_NO_ID);
    }
    popview_drop_free(old);
    world_clear_log();
}

bool rig_turn(int64_t deadline)
{
    static unsigned turns_at_once;
    int timeout = popview_drop_timeout(rig.drop);

    if (timeout < 0 || world.now + timeout > deadline) {
        world.now = deadline;
        return false;
    }
    turns_at_once = timeout > 0 ? 0 : turns_at_once + 1;
    assert_true(turns_at_once < MOST_TURNS_AT_ONCE);
    world.now += timeout;
    rig.turns++;
    popview_drop_process(rig.drop);
    return true;
}

void rig_run_for(int64_t ms)
{
    for (int64_t deadline = world.now + ms; rig_turn(deadline);)
        continue;
}

void rig_rest(void)
{
    while (rig_turn(world.now + 2 * (int64_t)world.round_trip + SECOND / 2))
        continue;
}

enum popview_error_kind rig_await(enum popview_event_kind kind)
{
    unsigned before = rig.counts[kind];

    RUN_UNTIL(rig.counts[kind] > before);
    return rig.errors[kind].kind;
}

void rig_await_state(enum popview_state state)
{
    RUN_UNTIL(rig_status()->state == state);
}

const struct popview_status *rig_status(void)
{
    return popview_drop_status(rig.drop);
}

popview_id rig_id(size_t place)
{
    size_t count;
    const popview_id *order = popview_drop_order(rig.drop, &count);

    assert_in_range(place, 1, count);
    return order[place - 1];
}

bool rig_has(size_t place, unsigned flag)
{
    return popview_drop_flags(rig.drop, rig_id(place)) & flag;
}

void rig_mark(size_t place, bool marked)
{
    assert_true(popview_drop_mark(rig.drop, rig_id(place), marked));
}

void rig_want(size_t first_place, size_t count)
{
    popview_id ids[MOST_ROWS];

    assert_in_range(count, 0, MOST_ROWS);
    for (size_t i = 0; i < count; i++)
        ids[i] = rig_id(first_place + count - 1 - i);
    assert_true(popview_drop_want(rig.drop, ids, count));
}

enum popview_error_kind rig_open(size_t place)
{
    assert_true(popview_drop_retrieve(rig.drop, rig_id(place), 0, &rig));
    return rig_await(POPVIEW_EVENT_BODY_END);
}

enum popview_error_kind rig_commit(void)
{
    assert_true(popview_drop_commit(rig.drop, POPVIEW_THEN_STAY));
    return rig_await(POPVIEW_EVENT_COMMITTED);
}

void rig_refresh(void)
{
    unsigned logins = world.logins;

    popview_drop_refresh(rig.drop);
    RUN_UNTIL(world.logins > logins && rig_status()->state == POPVIEW_STATE_ONLINE);
    rig_start();
}

void assert_body_is(unsigned serial)
{
    size_t length;
    const char *text = world_text(&world.mails[serial], &length);

    assert_int_equal(rig.body.length, length);
    if (length < RIG_TEXT_SIZE)
        assert_memory_equal(rig.body.data, text, length);
}

void assert_remaining(const char *serials)
{
    char present[10] = "";
    size_t count = 0;

    assert_in_range(world.mail_count, 0, 9);
    for (unsigned serial = 1; serial <= world.mail_count; serial++)
        if (world.mails[serial].present)
            present[count++] = (char)('0' + serial);
    assert_string_equal(present, serials);
}
