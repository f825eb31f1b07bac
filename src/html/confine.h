/*
 * Runs a parser that hostile input can crash or stall, in a child process. Another thread may have
 * held any lock at the fork, so the job must not use malloc or stdio: only the calls below.
 */
#ifndef HTML_CONFINE_H
#define HTML_CONFINE_H

#include <glib.h>
#include <stdatomic.h>
#include <stddef.h>

struct confinement;

struct confine_limits {
    size_t memory;
    size_t output;
    unsigned seconds;          /* of processor time */
    const atomic_bool *cancel; /* may be NULL */
};

typedef void confined_fn(struct confinement *confinement, const void *input);

/* What job wrote, for the caller to free; NULL if it crashed, passed a limit or was cancelled. */
GString *confine_run(confined_fn *job, const void *input, const struct confine_limits *limits);

/* For the job, with its confinement. They end the process rather than fail. */
void *confine_allocate(void *confinement, size_t size);
void confine_release(void *confinement, void *block);
void confine_write(struct confinement *confinement, const void *data, size_t length);

#endif
