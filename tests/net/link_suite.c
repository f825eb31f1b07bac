/* Links over real loopback sockets and real commands. Only the resolver and the clock are ours. */
#include "net/suites.h"

#include "base/clock.h"
#include "net/fake_resolver.h"
#include "net/link.h"
#include "net/scarcity.h"

#include <fcntl.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    PATIENCE_MS = 20000
};

static int64_t skipped_ms;

int64_t clock_now_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000 + skipped_ms;
}

static struct {
    struct popview_server *server;
    struct link *link;
    struct buffer input;
    int fds[3 * MOST_ADDRESSES];
    size_t fd_count;
} scene;

static int set_up(void **state)
{
    (void)state;
    memset(&scene, 0, sizeof scene);
    resolver.count = 0;
    resolver.stalls = false;
    scene.server = popview_server_new(POPVIEW_POP3);
    popview_server_set_text(scene.server, POPVIEW_HOST, "localhost");
    popview_server_set_text(scene.server, POPVIEW_USER, "alice");
    popview_server_set_tls(scene.server, POPVIEW_TLS_NONE);
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    link_close(scene.link);
    popview_server_free(scene.server);
    buffer_free(&scene.input);
    while (scene.fd_count > 0)
        close(scene.fds[--scene.fd_count]);
    return 0;
}

static int keep(int fd)
{
    assert_true(fd >= 0);
    return scene.fds[scene.fd_count++] = fd;
}

enum manner {
    REFUSES,
    IGNORES,
    LISTENS
};

static int add_address(enum manner manner)
{
    struct sockaddr_in address = loopback(0);
    struct sockaddr *generic = (struct sockaddr *)&address;
    int fd = keep(socket(AF_INET, SOCK_STREAM, 0));

    assert_int_equal(bind(fd, generic, sizeof address), 0);
    assert_int_equal(getsockname(fd, generic, &(socklen_t){sizeof address}), 0);
    if (manner != REFUSES)
        assert_int_equal(listen(fd, manner == IGNORES ? 0 : 64), 0);
    /* Once its backlog is full, a listener drops further callers without a word. */
    if (manner == IGNORES) {
        assert_int_equal(connect(keep(socket(AF_INET, SOCK_STREAM, 0)), generic, sizeof address),
                         0);
        assert_int_equal(poll(&(struct pollfd){fd, POLLIN, 0}, 1, PATIENCE_MS), 1);
    }
    resolver.ports[resolver.count++] = ntohs(address.sin_port);
    return fd;
}

static void work(void)
{
    link_process(scene.link);
    while (link_read(scene.link, &scene.input, SIZE_MAX) > 0)
        continue;
}

static void turn(void)
{
    struct pollfd fds[POPVIEW_MAX_FDS];
    int timeout = clock_sooner(link_timeout(scene.link), PATIENCE_MS);
    int ready = poll(fds, link_fds(scene.link, fds), timeout);

    assert_true(ready > 0 || timeout < PATIENCE_MS);
    work();
}

static void open_link(void)
{
    scene.link = link_open(scene.server);
    while (link_state(scene.link) == LINK_CONNECTING)
        turn();
}

/* Opens the link and returns the server's end. */
static int open_pair(void)
{
    int listener = add_address(LISTENS);

    open_link();
    assert_int_equal(link_state(scene.link), LINK_OPEN);
    return keep(accept(listener, NULL, NULL));
}

static void assert_fails(enum popview_error_kind kind, const char *advice)
{
    while (link_state(scene.link) != LINK_FAILED)
        turn();
    assert_int_equal(link_error(scene.link)->kind, kind);
    assert_non_null(strstr(link_error(scene.link)->explanation, advice));
}

static void skip_to_deadline(void)
{
    assert_true(link_timeout(scene.link) >= 0);
    skipped_ms += link_timeout(scene.link);
    work();
}

static void dead_addresses_do_not_hide_a_live_one(void **state)
{
    struct pollfd fds[POPVIEW_MAX_FDS];
    int no_delay = 0;

    (void)state;
    add_address(REFUSES);
    for (size_t i = 0; i < POPVIEW_MAX_FDS + 1; i++)
        add_address(IGNORES);
    add_address(LISTENS);
    scene.link = link_open(scene.server);
    turn();
    while (link_state(scene.link) == LINK_CONNECTING && link_timeout(scene.link) <= 250)
        skip_to_deadline();
    while (link_state(scene.link) == LINK_CONNECTING)
        turn();
    assert_int_equal(link_state(scene.link), LINK_OPEN);
    assert_string_equal(link_connection(scene.link)->address, "127.0.0.1");
    assert_int_equal(link_fds(scene.link, fds), 1);
    assert_true(fcntl(fds[0].fd, F_GETFD) & FD_CLOEXEC);
    getsockopt(fds[0].fd, IPPROTO_TCP, TCP_NODELAY, &no_delay, &(socklen_t){sizeof no_delay});
    assert_true(no_delay);
}

static void refusal_names_the_settings(void **state)
{
    (void)state;
    add_address(REFUSES);
    add_address(REFUSES);
    open_link();
    assert_fails(POPVIEW_ERROR_CONNECT, "refused the connection on port 110. Check the host and");
}

static void unanswered_call_times_out(void **state)
{
    (void)state;
    add_address(IGNORES);
    scene.link = link_open(scene.server);
    while (link_fds(scene.link, (struct pollfd[POPVIEW_MAX_FDS]){0}) == 1 &&
           !link_connection(scene.link)->address[0])
        turn();
    skip_to_deadline();
    assert_fails(POPVIEW_ERROR_CONNECT, "did not answer");
}

static void unknown_name_is_explained(void **state)
{
    (void)state;
    open_link();
    assert_fails(POPVIEW_ERROR_RESOLVE, "Check the spelling");
}

static void stalled_look_up_is_abandoned_and_frees_itself(void **state)
{
    (void)state;
    add_address(REFUSES);
    resolver.stalls = true;
    sem_init(&resolver.go_on, 0, 0);
    sem_init(&resolver.freed, 0, 0);
    scene.link = link_open(scene.server);
    skip_to_deadline();
    assert_fails(POPVIEW_ERROR_RESOLVE, "got no answer");
    sem_post(&resolver.go_on);
    assert_int_equal(sem_timedwait(&resolver.freed, &(struct timespec){time(NULL) + 20, 0}), 0);
}

static void silence_counts_only_while_a_reply_is_due(void **state)
{
    int peer = open_pair();

    (void)state;
    assert_int_equal(write(peer, "+OK\r\n", 5), 5);
    /* As after Ctrl-Z: the deadline is long past, but the reply is there. */
    skipped_ms += 3600 * 1000;
    turn();
    assert_string_equal(buffer_data(&scene.input), "+OK\r\n");
    link_expect(scene.link, false);
    assert_int_equal(link_timeout(scene.link), -1);
    link_expect(scene.link, true);
    skipped_ms += 20 * 1000;
    assert_true(link_write(scene.link, "NOOP\r\n", 6));
    work();
    assert_in_range(link_timeout(scene.link), 0, 10 * 1000);
    skip_to_deadline();
    assert_fails(POPVIEW_ERROR_TIMEOUT, "silent for 30 seconds");
}

static void missing_greeting_suggests_implicit_tls(void **state)
{
    (void)state;
    popview_server_set_port(scene.server, 995);
    open_pair();
    assert_in_range(link_timeout(scene.link), 0, 5000);
    skip_to_deadline();
    assert_fails(POPVIEW_ERROR_TIMEOUT, "set tls = implicit");
}

static void stalled_upload_times_out(void **state)
{
    static const char block[64 * 1024];

    (void)state;
    assert_int_equal(write(open_pair(), "+", 1), 1);
    turn();
    link_expect(scene.link, false);
    while (link_state(scene.link) == LINK_OPEN) {
        link_write(scene.link, block, sizeof block);
        link_flush(scene.link);
        if (link_unsent(scene.link) > 0)
            skip_to_deadline();
    }
    assert_fails(POPVIEW_ERROR_TIMEOUT, "silent");
    assert_true(link_unsent(scene.link) > 0);
}

static void last_words_survive_a_failed_write(void **state)
{
    int peer = open_pair();

    (void)state;
    assert_int_equal(write(peer, "-ERR bye\r\n", 10), 10);
    close(peer);
    scene.fd_count--;
    /* SIGPIPE would end this program. */
    while (link_unsent(scene.link) == 0) {
        assert_true(link_write(scene.link, "NOOP\r\n", 6));
        link_flush(scene.link);
    }
    assert_fails(POPVIEW_ERROR_CLOSED, "localhost");
    assert_string_equal(buffer_data(&scene.input), "-ERR bye\r\n");
}

static void plaintext_behind_stls_is_refused(void **state)
{
    (void)state;
    popview_server_set_tls(scene.server, POPVIEW_TLS_STARTTLS);
    for (size_t in_socket = 0; in_socket < 2; in_socket++) {
        struct pollfd fds[POPVIEW_MAX_FDS];

        link_close(scene.link);
        resolver.count = 0;
        assert_int_equal(write(open_pair(), "+", in_socket), in_socket);
        assert_int_equal(poll(fds, link_fds(scene.link, fds), in_socket ? PATIENCE_MS : 0),
                         in_socket);
        link_start_tls(scene.link, 1 - in_socket);
        assert_int_equal(link_state(scene.link), LINK_FAILED);
        assert_fails(POPVIEW_ERROR_TLS, "tampering");
    }
}

static void tunnel_carries_bytes_and_is_reaped(void **state)
{
    (void)state;
    popview_server_set_text(
        scene.server, POPVIEW_TUNNEL_COMMAND,
        "head -c 200000 /dev/zero >&2; read word; echo $$ $word; exec sleep 99");
    open_link();
    assert_true(link_write(scene.link, "hello\n", 6));
    while (!strstr(buffer_data(&scene.input), " hello\n"))
        turn();
    pid_t child = (pid_t)strtol(buffer_data(&scene.input), NULL, 10);
    link_abort(scene.link);
    for (int waited = 0; kill(child, 0) == 0; waited += 5) {
        assert_true(waited < PATIENCE_MS);
        poll(NULL, 0, 5);
    }
}

static void failed_tunnel_is_quoted(void **state)
{
    (void)state;
    popview_server_set_text(scene.server, POPVIEW_TUNNEL_COMMAND, "echo Permission denied >&2");
    open_link();
    assert_fails(POPVIEW_ERROR_CONNECT, "tunnel-command ended");
    assert_string_equal(link_error(scene.link)->server_words, "Permission denied");
}

/* Runs until something has come or the link has failed, and returns the kind of error. */
static enum popview_error_kind try_link(int listener)
{
    link_close(scene.link);
    buffer_free(&scene.input);
    scene.link = link_open(scene.server);
    if (!scene.link)
        return POPVIEW_ERROR_MEMORY;
    link_write(scene.link, "x", 1);
    while (link_state(scene.link) != LINK_FAILED && buffer_length(&scene.input) == 0) {
        int peer = listener < 0 ? -1 : accept(listener, NULL, NULL);
        if (peer >= 0)
            send(keep(peer), "+OK plain\r\n", 11, MSG_NOSIGNAL);
        else
            poll(NULL, 0, 1);
        work();
    }
    return link_error(scene.link)->kind;
}

static void fail_each_allocation(int listener, enum popview_error_kind usual)
{
    for (unsigned successes = 0;; successes++) {
        scarcity_begin(successes);
        enum popview_error_kind kind = try_link(listener);
        bool starved = scarcity_end();
        assert_int_equal(kind, starved ? POPVIEW_ERROR_MEMORY : usual);
        if (!starved) {
            assert_true(successes >= 4);
            return;
        }
    }
}

static void each_allocation_may_fail(void **state)
{
    int listener = add_address(LISTENS);

    (void)state;
    fcntl(listener, F_SETFL, O_NONBLOCK);
    popview_server_set_tls(scene.server, POPVIEW_TLS_IMPLICIT);
    fail_each_allocation(listener, POPVIEW_ERROR_TLS);
    assert_fails(POPVIEW_ERROR_TLS, "Set tls = starttls");
    assert_string_equal(link_error(scene.link)->server_words, "+OK plain");

    popview_server_set_tls(scene.server, POPVIEW_TLS_NONE);
    popview_server_set_text(scene.server, POPVIEW_TUNNEL_COMMAND, "cat");
    fail_each_allocation(-1, POPVIEW_OK);
}

#define LINK_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int link_suite(void)
{
    const struct CMUnitTest link[] = {
        LINK_TEST(dead_addresses_do_not_hide_a_live_one),
        LINK_TEST(refusal_names_the_settings),
        LINK_TEST(unanswered_call_times_out),
        LINK_TEST(unknown_name_is_explained),
        LINK_TEST(stalled_look_up_is_abandoned_and_frees_itself),
        LINK_TEST(silence_counts_only_while_a_reply_is_due),
        LINK_TEST(missing_greeting_suggests_implicit_tls),
        LINK_TEST(stalled_upload_times_out),
        LINK_TEST(last_words_survive_a_failed_write),
        LINK_TEST(plaintext_behind_stls_is_refused),
        LINK_TEST(tunnel_carries_bytes_and_is_reaped),
        LINK_TEST(failed_tunnel_is_quoted),
        LINK_TEST(each_allocation_may_fail),
    };

    return cmocka_run_group_tests(link, NULL, NULL);
}
