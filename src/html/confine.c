#include "html/confine.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/file.h"

enum {
    SIZE_CLASSES = 32,
    SMALLEST_CLASS = 5,
    POLL_MS = 20,
    /* Seconds of silence allowed for each of processor time, for a busy machine. */
    PATIENCE = 10,
    /* The last byte of a whole result. The exit status is lost where SIGCHLD is ignored. */
    END_MARK = '.'
};

struct block {
    struct block *next_free;
    size_t size_class; /* the block, with this head, takes 1 << size_class bytes */
};

struct confinement {
    char *unused;
    size_t room;
    struct block *free[SIZE_CLASSES];
    size_t buffered;
    char buffer[32 * 1024];
};

void *confine_allocate(void *confinement, size_t size)
{
    struct confinement *own = confinement;
    size_t size_class = SMALLEST_CLASS;
    while (((size_t)1 << size_class) - sizeof(struct block) < size)
        if (++size_class == SIZE_CLASSES)
            _exit(EXIT_FAILURE);
    struct block *block = own->free[size_class];
    if (block) {
        own->free[size_class] = block->next_free;
        return block + 1;
    }
    size_t taken = (size_t)1 << size_class;
    if (taken > own->room)
        _exit(EXIT_FAILURE);
    block = (void *)own->unused;
    block->size_class = size_class;
    own->unused += taken;
    own->room -= taken;
    return block + 1;
}

void confine_release(void *confinement, void *block)
{
    struct confinement *own = confinement;
    if (!block)
        return;
    struct block *head = (struct block *)block - 1;
    head->next_free = own->free[head->size_class];
    own->free[head->size_class] = head;
}

static void send_or_exit(const void *data, size_t length)
{
    if (!file_write_all(STDOUT_FILENO, data, length))
        _exit(EXIT_FAILURE);
}

void confine_write(struct confinement *confinement, const void *data, size_t length)
{
    if (length <= sizeof confinement->buffer - confinement->buffered) {
        memcpy(confinement->buffer + confinement->buffered, data, length);
        confinement->buffered += length;
        return;
    }
    send_or_exit(confinement->buffer, confinement->buffered);
    send_or_exit(data, length);
    confinement->buffered = 0;
}

/* Signals stay blocked, so the terminal's do nothing; those from a crash find no handler. */
static void leave_parent(int output, unsigned seconds)
{
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    if (dup2(output, STDOUT_FILENO) < 0)
        _exit(EXIT_FAILURE);
    close(STDIN_FILENO);
    closefrom(STDERR_FILENO);
    /* A core file would hold the parent's secrets. */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
}

static _Noreturn void run_job(confined_fn *job, const void *input, size_t memory)
{
    struct confinement confinement = {.room = memory};
    confinement.unused = mmap(NULL, memory, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (confinement.unused == MAP_FAILED)
        _exit(EXIT_FAILURE);
    job(&confinement, input);
    confine_write(&confinement, &(char){END_MARK}, 1);
    send_or_exit(confinement.buffer, confinement.buffered);
    _exit(EXIT_SUCCESS);
}

/* Whether the output came to its end. Polls are counted, so that Ctrl-Z uses up no patience. */
static bool collect(int fd, const struct confine_limits *limits, GString *output)
{
    for (unsigned polls_left = limits->seconds * PATIENCE * 1000 / POLL_MS; polls_left > 0;) {
        if ((limits->cancel && atomic_load(limits->cancel)) || output->len > limits->output)
            return false;
        if (poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, POLL_MS) <= 0) {
            polls_left--;
            continue;
        }
        char block[32 * 1024];
        ssize_t length = read(fd, block, sizeof block);
        if (length > 0)
            g_string_append_len(output, block, length);
        else if (length == 0 || errno != EINTR)
            return length == 0;
    }
    return false;
}

static bool has_succeeded(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0;
}

GString *confine_run(confined_fn *job, const void *input, const struct confine_limits *limits)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) < 0)
        return NULL;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pid_t child = fork();
    if (child == 0) {
        leave_parent(ends[1], limits->seconds);
        run_job(job, input, limits->memory);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    close(ends[1]);

    g_autoptr(GString) output = g_string_new(NULL);
    bool ended = child > 0 && collect(ends[0], limits, output);
    close(ends[0]);
    if (child > 0 && !ended)
        kill(child, SIGKILL);
    if (child < 0 || !has_succeeded(child) || !ended || output->len == 0 ||
        output->str[output->len - 1] != END_MARK)
        return NULL;
    g_string_truncate(output, output->len - 1);
    return g_steal_pointer(&output);
}
