/* Monotonic time. clock.c holds clock_now_ms alone, so that a test can link its own instead. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <limits.h>
#include <stdint.h>

#define CLOCK_NEVER INT64_MAX

int64_t clock_now_ms(void);

/* The poll timeout that ends at deadline: 0 if it has passed, -1 for CLOCK_NEVER. */
static inline int clock_timeout(int64_t deadline)
{
    if (deadline == CLOCK_NEVER)
        return -1;
    int64_t left = deadline - clock_now_ms();
    return left < 0 ? 0 : left > INT_MAX ? INT_MAX : (int)left;
}

/* The one of two poll timeouts that ends first. */
static inline int clock_sooner(int one, int other)
{
    return one < 0 || (other >= 0 && other < one) ? other : one;
}

#endif
