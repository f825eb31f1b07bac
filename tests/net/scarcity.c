#include "net/scarcity.h"

#include <stddef.h>

static bool armed, struck;
static unsigned remaining;

void scarcity_begin(unsigned successes)
{
    armed = true;
    struck = false;
    remaining = successes;
}

bool scarcity_end(void)
{
    armed = false;
    return struck;
}

static bool strikes(void)
{
    if (!armed || remaining-- > 0)
        return false;
    armed = false;
    struck = true;
    return true;
}

/* The linker chooses these names. */
#define WRAP(type, name, parameters, arguments)                                                    \
    type real_##name parameters __asm__("__real_" #name);                                          \
    type wrap_##name parameters __asm__("__wrap_" #name);                                          \
    type wrap_##name parameters                                                                    \
    {                                                                                              \
        return strikes() ? NULL : real_##name arguments;                                           \
    }

WRAP(void *, malloc, (size_t size), (size))
WRAP(void *, calloc, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, (void *memory, size_t size), (memory, size))
WRAP(char *, strdup, (const char *text), (text))
