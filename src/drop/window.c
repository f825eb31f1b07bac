#include "drop/window.h"

enum {
    LEAST_WINDOW = 24 * 1024,
    GREATEST_WINDOW = 16 * 1024 * 1024,
    WHOLE_SCREEN = 1024 * 1024,
    /* Covers the time that both ends spend on other things, which matters on a fast link. */
    SLACK_MS = 8,
    LEAST_PERIOD_MS = 250,
    /* Bounds what jitter or a burst can add to a rate. */
    GREATEST_LEAP = 5
};

struct window_stamp window_stamp(const struct window *window, int64_t now, bool from_idle)
{
    return (struct window_stamp){now, window->delivered, from_idle};
}

/*
 * On an idle link no reply comes for one round trip, so the bytes took only the rest of the time.
 * That tells the link's rate from the first screen, where doubling would need several round trips.
 */
static int64_t transfer_time(const struct window *window, struct window_stamp stamp,
                             int64_t elapsed)
{
    int64_t rest = elapsed - window->round_trip, least = elapsed / GREATEST_LEAP;

    return !stamp.from_idle ? elapsed : rest > least ? rest : least;
}

void window_measure(struct window *window, struct window_stamp stamp, int64_t now)
{
    int64_t elapsed = now - stamp.sent_at;
    uint64_t bytes = window->delivered - stamp.delivered;

    if (!window->measured || elapsed < window->round_trip)
        window->round_trip = elapsed;
    window->measured = true;
    window->queueing = elapsed > window->round_trip + window->round_trip / 4;

    /* A trickle says nothing of the link, so only a well-used window lets old rates lapse. */
    if (bytes >= window_size(window) / 2) {
        if (elapsed > 3 * window->round_trip + SLACK_MS)
            window->saturated = true;
        if (now >= window->period_end) {
            window->rates[1] = window->rates[0];
            window->rates[0] = 0;
            window->period_end = now + 4 * window->round_trip + LEAST_PERIOD_MS;
        }
    }
    double rate = (double)bytes / (double)(transfer_time(window, stamp, elapsed) + 1);
    if (rate > window->rates[0])
        window->rates[0] = rate;
}

uint64_t window_bytes_in(const struct window *window, int64_t ms)
{
    double rate = window->rates[0] > window->rates[1] ? window->rates[0] : window->rates[1];

    return (uint64_t)(rate * (double)ms);
}

uint64_t window_size(const struct window *window)
{
    /* Until replies queue up there is room to spare, and the window doubles each round trip. */
    int64_t span = window->round_trip * (window->queueing ? 5 : 8) / 4 + SLACK_MS;
    uint64_t size = window_bytes_in(window, span);

    return size < LEAST_WINDOW ? LEAST_WINDOW : size > GREATEST_WINDOW ? GREATEST_WINDOW : size;
}

uint64_t window_screen_size(const struct window *window)
{
    uint64_t size = window_size(window);

    return window->saturated || size > WHOLE_SCREEN ? size : WHOLE_SCREEN;
}
