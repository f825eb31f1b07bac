/* The event loop. It sleeps until a key, a signal or a watch needs it. */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "tui/frame/private.h"
#include "tui/frame/signals.h"

enum {
    PROGRESS_INTERVAL_MS = 125
};

enum {
    KEYBOARD_SLOT,
    SIGNAL_SLOT
};

struct watch {
    const struct watch_ops *ops; /* NULL once it is withdrawn */
    void *context;
    size_t first_slot; /* these three are about the latest poll */
    size_t slot_count;
    int64_t due_at;
};

void frame_watch(struct frame *frame, const struct watch_ops *ops, void *context)
{
    struct watch *watch = g_new(struct watch, 1);
    *watch = (struct watch){.ops = ops, .context = context, .due_at = INT64_MAX};
    g_ptr_array_add(frame->watches, watch);
}

void frame_unwatch(struct frame *frame, const void *context)
{
    for (guint i = 0; i < frame->watches->len; i++) {
        struct watch *watch = frame->watches->pdata[i];
        if (watch->context == context)
            watch->ops = NULL;
    }
}

void frame_repaint(struct frame *frame)
{
    frame->must_paint = true;
}

void frame_repaint_soon(struct frame *frame)
{
    frame->may_paint = true;
}

void frame_stop(struct frame *frame)
{
    frame->stopping = true;
}

static int sooner(int timeout, int other)
{
    return timeout < 0 || (other >= 0 && other < timeout) ? other : timeout;
}

static int paint_timeout(const struct frame *frame)
{
    if (frame->must_paint)
        return 0;
    if (!frame->may_paint)
        return -1;
    return (int)MAX(0, frame->painted_at + PROGRESS_INTERVAL_MS - frame_now());
}

/* Adds the watch's descriptors to slots, and returns its timeout. */
static int prepare_watch(struct watch *watch, GArray *slots)
{
    struct pollfd fds[WATCH_MAX_FDS];
    watch->first_slot = slots->len;
    watch->slot_count = watch->ops->fds ? watch->ops->fds(watch->context, fds) : 0;
    for (size_t i = 0; i < watch->slot_count; i++) {
        fds[i].revents = 0;
        g_array_append_val(slots, fds[i]);
    }
    int timeout = watch->ops->timeout ? watch->ops->timeout(watch->context) : -1;
    watch->due_at = timeout < 0 ? INT64_MAX : frame_now() + timeout;
    return timeout;
}

static void await_events(struct frame *frame, GArray *slots)
{
    const struct pollfd own[] = {
        [KEYBOARD_SLOT] = {STDIN_FILENO, POLLIN, 0}, [SIGNAL_SLOT] = {signals_fd(), POLLIN, 0}};
    g_array_set_size(slots, 0);
    g_array_append_vals(slots, own, G_N_ELEMENTS(own));
    int timeout = sooner(paint_timeout(frame), input_timeout(&frame->input, frame_now()));
    for (guint i = 0; i < frame->watches->len;) {
        struct watch *watch = frame->watches->pdata[i];
        if (!watch->ops) {
            g_ptr_array_remove_index(frame->watches, i);
            continue;
        }
        timeout = sooner(timeout, prepare_watch(watch, slots));
        i++;
    }
    poll(&g_array_index(slots, struct pollfd, 0), slots->len, signals_ending() ? 0 : timeout);
}

static bool is_ready(const GArray *slots, size_t slot)
{
    return g_array_index(slots, struct pollfd, slot).revents != 0;
}

static bool is_due(const struct watch *watch, const GArray *slots)
{
    for (size_t i = 0; i < watch->slot_count; i++)
        if (is_ready(slots, watch->first_slot + i))
            return true;
    return watch->due_at <= frame_now();
}

static bool goes_on(const struct frame *frame)
{
    return !frame->stopping && !signals_ending();
}

static void run_watches(struct frame *frame, const GArray *slots)
{
    bool any = false;
    for (guint i = 0; i < frame->watches->len && goes_on(frame); i++) {
        struct watch *watch = frame->watches->pdata[i];
        if (watch->ops && is_due(watch, slots)) {
            watch->ops->process(watch->context);
            any = true;
        }
    }
    for (guint i = 0; any && i < frame->views->len; i++) {
        struct view *view = frame->views->pdata[i];
        if (view->ops->update)
            view->ops->update(view);
    }
}

/* False if the terminal is gone. */
static bool read_keyboard(struct input *input)
{
    char bytes[sizeof input->bytes];
    if (input_room(input) == 0)
        return true;
    ssize_t length = read(STDIN_FILENO, bytes, input_room(input));
    if (length <= 0)
        return length < 0 && (errno == EINTR || errno == EAGAIN);
    input_add(input, bytes, (size_t)length, frame_now());
    explicit_bzero(bytes, (size_t)length);
    return true;
}

bool frame_has_waiting_keys(const struct frame *frame)
{
    struct pollfd keyboard = {STDIN_FILENO, POLLIN, 0};
    return frame->input.length > 0 || poll(&keyboard, 1, 0) > 0;
}

/* False if there was none. */
static bool handle_keys(struct frame *frame)
{
    bool any = false;
    struct keystroke stroke;
    while (goes_on(frame) && input_next(&frame->input, frame_now(), &stroke)) {
        frame_dispatch(frame, stroke);
        any = true;
    }
    return any;
}

static void handle_signals(struct frame *frame)
{
    struct signal_news news = signals_take();
    if (news.ending)
        return;
    if (news.stop_wanted) {
        frame_stop_process(frame);
    } else if (news.continued) { /* after a SIGSTOP, the shell has reset the terminal */
        frame_suspend(frame);
        frame_resume(frame, false);
    } else if (news.resized) {
        terminal_invalidate();
        frame_repaint(frame);
    }
}

static void paint_if_due(struct frame *frame)
{
    view_free_closed(frame);
    if (goes_on(frame) && paint_timeout(frame) == 0)
        frame_paint(frame);
}

/* Keys go before watches: they are meant for what is on screen, which a watch may change. */
int frame_run(struct frame *frame)
{
    g_autoptr(GArray) slots = g_array_new(FALSE, FALSE, sizeof(struct pollfd));
    frame->stopping = false;
    handle_keys(frame);
    paint_if_due(frame);
    while (goes_on(frame)) {
        await_events(frame, slots);
        if (is_ready(slots, KEYBOARD_SLOT) && !read_keyboard(&frame->input))
            return SIGHUP;
        if (is_ready(slots, SIGNAL_SLOT))
            handle_signals(frame);
        if (handle_keys(frame))
            paint_if_due(frame);
        run_watches(frame, slots);
        paint_if_due(frame);
    }
    return signals_take().ending;
}
