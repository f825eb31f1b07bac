/* Runs slow jobs beside an event loop and hands the results back to it. */
#ifndef SUPPORT_WORKER_H
#define SUPPORT_WORKER_H

#include <stddef.h>

struct worker;

typedef void worker_fn(void *job);

/* Threads start on demand and take no signals. With one thread, jobs run in the order given. */
struct worker *worker_new(unsigned threads);

/* Waits for every job and calls its finish. */
void worker_free(struct worker *worker);

/* Calls run(job) on a thread, then finish(job) from a later worker_process. finish owns job. */
void worker_add(struct worker *worker, worker_fn *run, worker_fn *finish, void *job);

/* Readable when worker_process has something to finish. */
int worker_fd(const struct worker *worker);
void worker_process(struct worker *worker);

/* The jobs that have not been finished yet. */
size_t worker_pending(const struct worker *worker);

#endif
