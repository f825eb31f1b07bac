/* A drop in the simulated world, with a record of its events. */
#ifndef DROP_RIG_H
#define DROP_RIG_H

#include "base/error.h"
#include "drop/world.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum {
    RIG_TEXT_SIZE = 1 << 16,
    RIG_EVENT_KINDS = POPVIEW_EVENT_SETTLED + 1,
    SECOND = 1000,
    MINUTE = 60 * SECOND
};

struct text {
    char data[RIG_TEXT_SIZE]; /* the start of it, and a NUL */
    size_t length;
};

struct rig {
    struct popview_server *server;
    struct popview_drop *drop;
    unsigned counts[RIG_EVENT_KINDS];
    struct popview_event last[RIG_EVENT_KINDS]; /* whose pointers are stale */
    struct error errors[RIG_EVENT_KINDS];       /* of those */
    struct text head, body, trace;
    size_t screen_rows; /* to want at the next change of order, as a reader does */
    unsigned turns;
    popview_event_fn *also;
};

extern struct rig rig;

/* cmocka's set-up and tear-down: a world of five messages, and settings for it. */
int rig_set_up(void **state);
int rig_tear_down(void **state);
#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)

popview_event_fn rig_on_event;
/* Makes the drop from rig.server, in place of any other, and gives it the password. */
void rig_new(void);
/* Makes it unless that was done, and runs it until it has listed everything. */
void rig_start(void);
/* Replaces it as a crash and a new start would. Without the cache, only marks are remembered. */
void rig_restart(bool with_cache);

/* Waits as the drop asks, but not past the deadline, and lets it work. False at the deadline. */
bool rig_turn(int64_t deadline);
void rig_run_for(int64_t ms);
/* Runs until nothing has been sent for a while. No timer fires that soon. */
void rig_rest(void);
#define RUN_UNTIL(condition)                                                                       \
    for (int64_t deadline = world.now + 60 * (int64_t)MINUTE; !(condition);)                       \
    assert_true(rig_turn(deadline))
/* Runs until the next event of that kind. Returns its error's kind. */
enum popview_error_kind rig_await(enum popview_event_kind kind);
void rig_await_state(enum popview_state state);

const struct popview_status *rig_status(void);
/* The message in that place of the order, from 1. */
popview_id rig_id(size_t place);
bool rig_has(size_t place, unsigned flag);
void rig_mark(size_t place, bool marked);
void rig_want(size_t first_place, size_t count);
/* These run until it is over. */
enum popview_error_kind rig_open(size_t place);
enum popview_error_kind rig_commit(void);
void rig_refresh(void);

void assert_body_is(unsigned serial);
/* The serials that the mailbox holds, as in "135". */
void assert_remaining(const char *serials);
#define assert_sent(commands) assert_non_null(strstr(world.log, commands))
#define assert_not_sent(commands) assert_null(strstr(world.log, commands))

#endif
