#include "demo/demo.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <openssl/rand.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/i18n.h"
#include "config/config.h"
#include "demo/certificate.h"
#include "demo/samples.h"
#include "demo/serve.h"
#include "store/places.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/secret.h"
#include "support/tree.h"
#include "support/worker.h"

enum {
    /* A client that reconnects is heard while its old session winds down. */
    SESSIONS_PER_SERVICE = 2
};

struct service {
    struct demo *demo;
    demo_serve_fn *serve;
    int listener;
    char port[8];
};

struct demo {
    struct service pop3;
    struct service smtp;
    struct demo_mailbox *mailbox;
    struct worker *threads;
    int stop[2]; /* closing the second end wakes every thread */
    SSL_CTX *tls;
    char *fingerprint;
    char *password;
    char *folder;
};

static void run_service(void *job)
{
    const struct service *service = job;
    const struct demo *demo = service->demo;
    struct demo_peer *peer;
    while ((peer = demo_peer_accept(service->listener, demo->tls, demo->stop[0]))) {
        service->serve(peer, demo->mailbox, demo->password);
        demo_peer_close(peer);
    }
}

static void end_service(void *job)
{
    (void)job;
}

static bool listen_on_loopback(struct service *service)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    service->listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (service->listener < 0 || bind(service->listener, (struct sockaddr *)&address, size) < 0 ||
        listen(service->listener, SOMAXCONN) < 0 ||
        getsockname(service->listener, (struct sockaddr *)&address, &size) < 0)
        return false;
    g_snprintf(service->port, sizeof service->port, "%u", ntohs(address.sin_port));
    return true;
}

static bool prepare(struct demo *demo, GError **error)
{
    if (pipe2(demo->stop, O_CLOEXEC) < 0 || !listen_on_loopback(&demo->pop3) ||
        !listen_on_loopback(&demo->smtp))
        return failure_set(error, EX_OSERR, _("The demo cannot listen on 127.0.0.1: %s."),
                           g_strerror(errno));
    unsigned char secret[18];
    demo->tls = demo_certificate_make(&demo->fingerprint);
    if (!demo->tls || RAND_bytes(secret, sizeof secret) != 1)
        return failure_set(error, EX_SOFTWARE, _("OpenSSL could not make the demo's keys."));
    demo->password = g_base64_encode(secret, sizeof secret);

    g_autofree char *folder = g_build_filename(g_get_tmp_dir(), "popview-demo-XXXXXX", NULL);
    if (!g_mkdtemp(folder))
        return failure_set(error, EX_CANTCREAT,
                           _("Cannot make a folder in %s: %s. Set TMPDIR to a writable one."),
                           g_get_tmp_dir(), g_strerror(errno));
    demo->folder = g_canonicalize_filename(folder, NULL);
    places_set_root(demo->folder);
    return true;
}

static bool add_account(const struct demo *demo, struct config *config, GError **error)
{
    g_autofree char *sent = g_build_filename(demo->folder, "sent", NULL);
    const char *const settings[][2] = {
        {"host", "127.0.0.1"},
        {"port", demo->pop3.port},
        {"tls", "implicit"},
        {"fingerprint", demo->fingerprint},
        {"user", DEMO_USER},
        {"password", demo->password},
        {"from", "You <" DEMO_USER ">"},
        {"sent", sent},
        {"send-host", "127.0.0.1"},
        {"send-port", demo->smtp.port},
        {"send-tls", "implicit"},
        {"send-fingerprint", demo->fingerprint},
        {"send-password", demo->password},
    };
    struct account *account = config_add_account(config, account_new("demo"));
    account->receives_all_it_sends = true;
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        if (!account_set(account, settings[i][0], settings[i][1], error))
            return false;
    return true;
}

struct demo *demo_start(struct config *config, GError **error)
{
    struct demo *demo = g_new(struct demo, 1);
    *demo = (struct demo){.pop3 = {demo, demo_serve_pop3, -1, ""},
                          .smtp = {demo, demo_serve_smtp, -1, ""},
                          .mailbox = demo_mailbox_new(),
                          .stop = {-1, -1}};
    if (!prepare(demo, error) || !add_account(demo, config, error)) {
        demo_stop(demo);
        return NULL;
    }
    demo_samples_deliver(demo->mailbox);
    demo->threads = worker_new(2 * SESSIONS_PER_SERVICE);
    for (int i = 0; i < SESSIONS_PER_SERVICE; i++) {
        worker_add(demo->threads, run_service, end_service, &demo->pop3);
        worker_add(demo->threads, run_service, end_service, &demo->smtp);
    }
    return demo;
}

void demo_stop(struct demo *demo)
{
    if (!demo)
        return;
    file_close(&demo->stop[1]);
    worker_free(demo->threads);
    file_close(&demo->stop[0]);
    file_close(&demo->pop3.listener);
    file_close(&demo->smtp.listener);
    if (demo->folder) {
        places_set_root(NULL);
        tree_remove(demo->folder);
    }
    SSL_CTX_free(demo->tls);
    demo_mailbox_free(demo->mailbox);
    secret_free(demo->password);
    g_free(demo->fingerprint);
    g_free(demo->folder);
    g_free(demo);
}
