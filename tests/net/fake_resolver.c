#include "net/fake_resolver.h"

#include <netdb.h>
#include <stdlib.h>

struct resolver resolver;

struct answer {
    struct addrinfo info[MOST_ADDRESSES];
    struct sockaddr_in address[MOST_ADDRESSES];
};

struct sockaddr_in loopback(uint16_t port)
{
    return (struct sockaddr_in){
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

int resolve(const char *host, const char *port, const struct addrinfo *hints,
            struct addrinfo **result) __asm__("__wrap_getaddrinfo");
void forget(struct addrinfo *list) __asm__("__wrap_freeaddrinfo");

int resolve(const char *host, const char *port, const struct addrinfo *hints,
            struct addrinfo **result)
{
    (void)host, (void)port;
    if ((hints->ai_flags & AI_NUMERICHOST) || resolver.count == 0)
        return EAI_NONAME;
    if (resolver.stalls)
        sem_wait(&resolver.go_on);
    /* Not malloc, which a test may have set to fail. */
    struct answer *answer = aligned_alloc(sizeof(void *), sizeof *answer);
    for (size_t i = 0; i < resolver.count; i++) {
        answer->address[i] = loopback(resolver.ports[i]);
        answer->info[i] = (struct addrinfo){
            .ai_family = AF_INET,
            .ai_addr = (struct sockaddr *)&answer->address[i],
            .ai_addrlen = sizeof answer->address[i],
            .ai_next = i + 1 < resolver.count ? &answer->info[i + 1] : NULL,
        };
    }
    *result = answer->info;
    return 0;
}

void forget(struct addrinfo *list)
{
    bool awaited = resolver.stalls;

    free(list);
    if (awaited)
        sem_post(&resolver.freed);
}
