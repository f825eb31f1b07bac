/*
 * Random histories of a person, a mailbox and a bad link, judged by model.c.
 * POPVIEW_MODEL_HISTORIES and POPVIEW_MODEL_SEED say how many, and the seed of the first. A single
 * history is printed as it runs.
 */
#include "drop/model.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_HISTORIES = 5000,
    MOST_STEPS = 80,
    /* Above the size at which the drop stops asking for whole listings. */
    LARGE_MAILDROP = 260
};

static struct habits {
    bool twins, deferring, list_all, faults;
    enum popview_read_with read_with;
} habits;

static bool one_in(unsigned times)
{
    return model_random(times) == 0;
}

static void deliver(void)
{
    struct mail *mail = world_deliver();
    const struct mail *other = &world.mails[1 + model_random(world.mail_count)];

    mail->body_lines = model_random(2);
    if (habits.twins && other != mail && one_in(2)) {
        memcpy(mail->uid, other->uid, sizeof mail->uid);
        if (one_in(3))
            mail->variant = other->variant;
    }
    if (model.verbose)
        print_message("serial %u arrives: %s, headers %u, size %u\n", mail->serial, mail->uid,
                      mail->variant, mail->body_lines);
}

static void stage_world(void)
{
    struct quirks *quirks = &world.quirks;
    unsigned count = one_in(100) ? LARGE_MAILDROP : model_random(8);

    world_reset(count);
    world.mail_count = 0;
    habits = (struct habits){.twins = one_in(2), .list_all = !one_in(4), .faults = !one_in(5)};
    habits.read_with = one_in(3) ? (enum popview_read_with)model_random(3) : POPVIEW_READ_AUTO;
    while (world.mail_count < count)
        deliver();
    *quirks = (struct quirks){.no_top = one_in(8), .no_sasl = one_in(2)};
    quirks->no_uidl = one_in(8);
    quirks->no_pipelining = one_in(4);
    quirks->loses_pipelined = one_in(30);
    quirks->deletes_at_once = one_in(20);
    if (one_in(4))
        quirks->user_capabilities = one_in(2) ? "EXPIRE 0" : "EXPIRE 0\r\nLOGIN-DELAY 5";
    else
        quirks->no_capa = one_in(8);
    quirks->deletes_retrieved = quirks->no_top || quirks->user_capabilities;
    quirks->enforced_delay = one_in(20) ? 5 : 0;
    habits.deferring = quirks->deletes_at_once || one_in(10);
    model.refusals_in_1000 = habits.faults && one_in(3) ? 30 : 0;
    world.largest_read = one_in(10) ? 1 + model_random(20) : 0;
    world.bytes_per_ms = one_in(2) ? 4 : 0;
    world.on_command = model_on_command;
    world.on_removal = model_on_removal;
}

static void configure(void)
{
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_LIST_ALL, habits.list_all);
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_READ_WITH, habits.read_with);
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_DEFER_DELETES, habits.deferring);
    model.committing = model.reset_refused = false;
    model.opening_count = 0;
}

/* Mostly one of the newest, so that the same rows are hit again. */
static popview_id some_row(void)
{
    size_t count;
    const popview_id *order = popview_drop_order(rig.drop, &count);

    if (count == 0)
        return POPVIEW_NO_ID;
    return order[count - 1 - model_random(count > 8 && one_in(2) ? 8 : (unsigned)count)];
}

static void mark(bool marked)
{
    popview_id id = some_row();

    if (!popview_drop_mark(rig.drop, id, marked))
        return;
    struct row *row = model_row(id);
    if (!row->marked)
        row->marked_at_login = world.logins;
    row->marked = marked;
    if (model.verbose)
        print_message("id %u is %s\n", id, marked ? "marked" : "unmarked");
}

static void mark_one(void)
{
    mark(true);
}

static void unmark_one(void)
{
    mark(false);
}

static void unmark_all(void)
{
    if (popview_drop_unmark_all(rig.drop))
        for (popview_id id = 0; id < model.row_count; id++)
            model.rows[id].marked = false;
}

static void open_one(void)
{
    struct opening *opening = &model.openings[model.opening_count++];
    unsigned flags = model_random(4);

    opening->id = some_row();
    opening->open = popview_drop_retrieve(rig.drop, opening->id, flags, opening);
}

static void cancel_opening(void)
{
    if (model.opening_count > 0)
        popview_drop_cancel(rig.drop, &model.openings[model.opening_count - 1]);
}

static void scroll(void)
{
    popview_id ids[3];

    for (size_t i = 0; i < 3; i++)
        ids[i] = some_row();
    assert_true(popview_drop_want(rig.drop, ids, 1 + model_random(3)));
}

static void commit(void)
{
    if (model.committing ||
        !popview_drop_commit(rig.drop, one_in(8) ? POPVIEW_THEN_CLOSE : POPVIEW_THEN_STAY))
        return;
    model.committing = true;
    model.removed = 0;
    for (popview_id id = 0; id < model.row_count; id++)
        model.rows[id].confirmed = model.rows[id].marked;
}

static void commit_into_a_cut(void)
{
    rig_run_for(SECOND);
    commit();
    if (habits.faults)
        *(one_in(2) ? &world.cut_up_after : &world.cut_down_after) = model_random(8);
}

static void cancel_commit(void)
{
    if (popview_drop_cancel_commit(rig.drop))
        for (popview_id id = 0; id < model.row_count; id++)
            model.rows[id].confirmed = false;
    rig_run_for(0);
}

static void refresh(void)
{
    popview_drop_refresh(rig.drop);
}

static void delete_elsewhere(void)
{
    popview_id id = some_row();

    if (id != POPVIEW_NO_ID)
        world.mails[model_row(id)->serial].present = false;
}

static void cut(void)
{
    if (!habits.faults)
        return;
    if (one_in(4))
        world_hang_up();
    else if (one_in(3))
        world.cut_up_after = model_random(60);
    else
        world.cut_down_after = model_random(one_in(2) ? 20 : 600);
}

static void lose_the_server(void)
{
    if (habits.faults && one_in(2))
        wire_fall_silent();
    else
        world.unreachable = habits.faults && !world.unreachable;
}

static void restart(void)
{
    bool with_cache = !one_in(3);
    size_t count;
    const popview_id *order = popview_drop_order(rig.drop, &count);
    static struct row kept[MODEL_IDS];
    popview_id kept_count = 0;

    for (size_t i = 0; i < count; i++) {
        if (with_cache || model_row(order[i])->marked) {
            kept[kept_count] = *model_row(order[i]);
            kept[kept_count++].confirmed = false;
        }
    }
    memcpy(model.rows, kept, kept_count * sizeof *kept);
    model.row_count = kept_count;
    rig_restart(with_cache);
    configure();
}

static void leave(void)
{
    popview_drop_close(rig.drop);
    rig_run_for(5 * (int64_t)SECOND);
    model_require(rig_status()->state == POPVIEW_STATE_CLOSED, "it did not close");
    model_require(!model.committing, "a commit never ended");
}

static void linger(void)
{
    rig_run_for((int64_t)model_random(one_in(8) ? 400 : 5) * SECOND);
}

static void take_step(void)
{
    static const struct {
        void (*act)(void);
        unsigned weight;
    } steps[] = {
        {mark_one, 20},        {unmark_one, 8},      {unmark_all, 1}, {open_one, 9},
        {cancel_opening, 2},   {scroll, 8},          {commit, 7},     {commit_into_a_cut, 3},
        {cancel_commit, 2},    {refresh, 6},         {deliver, 9},    {cut, 9},
        {delete_elsewhere, 4}, {lose_the_server, 2}, {restart, 3},    {leave, 1},
        {linger, 6},
    };
    unsigned choice = model_random(100);
    size_t i = 0;

    for (; choice >= steps[i].weight; i++)
        choice -= steps[i].weight;
    steps[i].act();
    if (!one_in(3))
        rig_run_for(model_random(one_in(2) ? 120 : 800));
    model_check_marks();
    if (rig_status()->state == POPVIEW_STATE_CLOSED)
        restart();
}

/* Unlike the end of a history, this comes before a new login could put things right. */
static void check_mirror_on_a_sound_link(void)
{
    if (habits.faults || world.quirks.loses_pipelined)
        return;
    rig_run_for(30 * (int64_t)SECOND);
    rig_rest();
    if (rig_status()->state == POPVIEW_STATE_ONLINE && world.connected && !rig_status()->listing &&
        !model.committing)
        model_check_mirror(habits.deferring);
}

/* Once the faults stop, everything must come right. */
static void calm_down(void)
{
    model.refusals_in_1000 = 0;
    world.unreachable = false;
    world.cut_down_after = world.cut_up_after = -1;
    rig_run_for(2 * (int64_t)MINUTE);
    if (rig_status()->state == POPVIEW_STATE_CLOSED)
        restart();
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_RELEASE_SECONDS, 0);
    popview_drop_set_option(rig.drop, POPVIEW_OPTION_REFRESH_SECONDS, 0);
    refresh();
    rig_run_for(3 * (int64_t)MINUTE);
    model_require(rig_status()->state == POPVIEW_STATE_ONLINE, "it never came back");
    model_check_marks();
    model_check_at_rest(habits.deferring);
}

static void run_history(uint64_t seed)
{
    popview_drop_free(rig.drop);
    rig.drop = NULL;
    model.seed = model.random = seed;
    model.row_count = 0;
    model.list_refused = false;
    stage_world();
    rig_new();
    configure();
    for (unsigned steps = 1 + model_random(MOST_STEPS); steps > 0; steps--)
        take_step();
    check_mirror_on_a_sound_link();
    calm_down();
}

static void print_trace(void *context, enum popview_trace_kind kind, const char *line,
                        size_t length)
{
    (void)context;
    print_message("%c %.*s\n", "><#"[kind], (int)length, line);
}

static uint64_t setting(const char *name, uint64_t otherwise)
{
    const char *value = getenv(name);

    return value ? strtoull(value, NULL, 10) : otherwise;
}

static void the_deletion_rules_hold_in_random_histories(void **state)
{
    uint64_t first = setting("POPVIEW_MODEL_SEED", 1);
    uint64_t count = setting("POPVIEW_MODEL_HISTORIES", DEFAULT_HISTORIES);

    (void)state;
    rig.also = model_on_event;
    model.verbose = count == 1;
    popview_server_set_trace(rig.server, model.verbose ? print_trace : NULL, NULL);
    for (uint64_t seed = first; seed < first + count; seed++)
        run_history(seed);
    print_message("%u commits, %u settled doubts, %u dropped marks, %u transfers\n",
                  rig.counts[POPVIEW_EVENT_COMMITTED], rig.counts[POPVIEW_EVENT_SETTLED],
                  rig.counts[POPVIEW_EVENT_MARK_DROPPED], rig.counts[POPVIEW_EVENT_BODY_END]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIG_TEST(the_deletion_rules_hold_in_random_histories)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
