/* Stands in for getaddrinfo and freeaddrinfo, through the linker's --wrap. */
#ifndef NET_FAKE_RESOLVER_H
#define NET_FAKE_RESOLVER_H

#include <arpa/inet.h>
#include <semaphore.h>
#include <stdbool.h>

enum {
    MOST_ADDRESSES = 12
};

/* Every name resolves to these ports on 127.0.0.1, as if they were a host's several addresses. */
extern struct resolver {
    uint16_t ports[MOST_ADDRESSES];
    size_t count;
    bool stalls; /* then it waits for go_on, and posts freed when its answer is freed */
    sem_t go_on, freed;
} resolver;

struct sockaddr_in loopback(uint16_t port);

#endif
