#include "support/worker.h"

#include <fcntl.h>
#include <glib.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include "support/file.h"

struct task {
    worker_fn *run;
    worker_fn *finish;
    void *job;
};

struct worker {
    GAsyncQueue *waiting; /* a task without run ends one thread */
    GAsyncQueue *done;
    GPtrArray *threads;
    unsigned thread_limit;
    size_t pending;
    int wake[2];
};

static void *work(void *context)
{
    struct worker *worker = context;
    struct task *task;
    while ((task = g_async_queue_pop(worker->waiting))->run) {
        task->run(task->job);
        g_async_queue_push(worker->done, task);
        /* This fails only when the pipe is full, and then it is readable already. */
        file_write_all(worker->wake[1], "", 1);
    }
    g_free(task);
    return NULL;
}

static void start_thread(struct worker *worker)
{
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++)
        sigdelset(&blocked, faults[i]);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    g_ptr_array_add(worker->threads, g_thread_new("worker", work, worker));
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

struct worker *worker_new(unsigned threads)
{
    struct worker *worker = g_new0(struct worker, 1);
    if (pipe2(worker->wake, O_CLOEXEC | O_NONBLOCK) < 0)
        g_error("out of file descriptors");
    worker->waiting = g_async_queue_new();
    worker->done = g_async_queue_new();
    worker->threads = g_ptr_array_new();
    worker->thread_limit = threads;
    return worker;
}

static void finish_task(struct worker *worker, struct task *task)
{
    worker->pending--;
    task->finish(task->job);
    g_free(task);
}

void worker_free(struct worker *worker)
{
    if (!worker)
        return;
    while (worker->pending > 0)
        finish_task(worker, g_async_queue_pop(worker->done));
    for (unsigned i = 0; i < worker->threads->len; i++)
        g_async_queue_push(worker->waiting, g_new0(struct task, 1));
    for (unsigned i = 0; i < worker->threads->len; i++)
        g_thread_join(worker->threads->pdata[i]);
    g_ptr_array_unref(worker->threads);
    g_async_queue_unref(worker->waiting);
    g_async_queue_unref(worker->done);
    file_close(&worker->wake[0]);
    file_close(&worker->wake[1]);
    g_free(worker);
}

void worker_add(struct worker *worker, worker_fn *run, worker_fn *finish, void *job)
{
    struct task *task = g_new(struct task, 1);
    *task = (struct task){run, finish, job};
    if (++worker->pending > worker->threads->len && worker->threads->len < worker->thread_limit)
        start_thread(worker);
    g_async_queue_push(worker->waiting, task);
}

int worker_fd(const struct worker *worker)
{
    return worker->wake[0];
}

void worker_process(struct worker *worker)
{
    char wakes[256];
    if (worker->pending == 0)
        return;
    while (read(worker->wake[0], wakes, sizeof wakes) > 0)
        continue;
    for (struct task *task; (task = g_async_queue_try_pop(worker->done));)
        finish_task(worker, task);
}

size_t worker_pending(const struct worker *worker)
{
    return worker->pending;
}
