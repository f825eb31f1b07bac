/*
 * How much to ask for at once. POP3 cannot cancel, so whatever is in flight delays the next open;
 * with less than the bandwidth-delay product, the link idles. Both factors are measured from the
 * replies themselves.
 */
#ifndef DROP_WINDOW_H
#define DROP_WINDOW_H

#include <stdbool.h>
#include <stdint.h>

/* {0} knows nothing yet. */
struct window {
    uint64_t delivered; /* bytes, ever */
    bool measured;
    int64_t round_trip; /* the least seen, in ms */
    double rates[2];    /* bytes per ms: the best of this period and of the last */
    int64_t period_end;
    bool queueing;  /* the latest reply had waited behind others */
    bool saturated; /* some reply had waited long, so the rate is the link's own */
};

/* What a command takes along, to be measured by its reply. */
struct window_stamp {
    int64_t sent_at;
    uint64_t delivered;
    bool from_idle; /* its flight began with nothing under way */
};

struct window_stamp window_stamp(const struct window *window, int64_t now, bool from_idle);
void window_measure(struct window *window, struct window_stamp stamp, int64_t now);

/* The bytes of background work to keep in flight. */
uint64_t window_size(const struct window *window);
/* The same for rows on screen, which go all at once unless the link is known to be slower. */
uint64_t window_screen_size(const struct window *window);
/* The bytes that would arrive in that time. */
uint64_t window_bytes_in(const struct window *window, int64_t ms);

#endif
