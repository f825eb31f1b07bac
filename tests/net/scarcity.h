/* Makes one allocation of the engine fail. Link with $(WRAP_ALLOCATORS). */
#ifndef NET_SCARCITY_H
#define NET_SCARCITY_H

#include <stdbool.h>

/* Lets that many allocations succeed, and fails the next. */
void scarcity_begin(unsigned successes);
/* Whether the failure has happened. None happens afterwards. */
bool scarcity_end(void);

#endif
