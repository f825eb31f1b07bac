/* Background threads, for the system calls that cannot be polled. */
#ifndef BASE_THREAD_H
#define BASE_THREAD_H

#include <stdbool.h>

/* Runs work on a detached thread that takes none of the program's signals. */
bool thread_start(void *(*work)(void *), void *argument);

#endif
