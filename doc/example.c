/*
 * Prints the number and subject of each message in a POP3 maildrop, and changes nothing.
 *
 *     cc example.c $(pkg-config --cflags --libs popview) -o example
 *     pass show mail | ./example HOST PORT USER [CA-FILE]
 *
 * The password is the first line of standard input.
 */
#include <popview.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Text from a server could hold terminal commands, so only printable ASCII gets through. */
static void print_line(FILE *stream, const char *text, size_t length)
{
    for (size_t i = 0; i < length && text[i] != '\r' && text[i] != '\n'; i++)
        fputc(text[i] >= ' ' && text[i] <= '~' ? text[i] : '?', stream);
    fputc('\n', stream);
}

static size_t find_subject(const char *headers, size_t length)
{
    static const char name[] = "Subject: ";

    for (size_t i = 0; i + strlen(name) <= length; i++)
        if ((i == 0 || headers[i - 1] == '\n') && strncasecmp(headers + i, name, strlen(name)) == 0)
            return i + strlen(name);
    return length;
}

static void on_event(void *context, const struct popview_event *event)
{
    const struct popview_drop *drop = *(struct popview_drop **)context;

    if (event->kind != POPVIEW_EVENT_HEADERS)
        return;
    size_t subject = find_subject(event->data, event->length);
    printf("%lu\t", (unsigned long)popview_drop_number(drop, event->id));
    print_line(stdout, event->data + subject, event->length - subject);
}

static const struct popview_status *step(struct popview_drop *drop)
{
    struct pollfd fds[POPVIEW_MAX_FDS];

    poll(fds, popview_drop_fds(drop, fds), popview_drop_timeout(drop));
    popview_drop_process(drop);
    return popview_drop_status(drop);
}

static bool list(struct popview_drop *drop)
{
    const struct popview_status *status;

    popview_drop_set_option(drop, POPVIEW_OPTION_RECONNECT, 0);
    do {
        status = step(drop);
        if (status->state == POPVIEW_STATE_FAILED ||
            status->state == POPVIEW_STATE_NEEDS_PASSWORD) {
            fprintf(stderr, "%s\n", status->error.explanation);
            print_line(stderr, status->error.server_words, strlen(status->error.server_words));
            return false;
        }
    } while (!status->synchronized || status->listed_count < status->count);

    popview_drop_close(drop);
    while (popview_drop_status(drop)->state != POPVIEW_STATE_CLOSED)
        step(drop);
    return true;
}

int main(int argc, char **argv)
{
    char password[1024];

    if (argc < 4 || argc > 5 || !fgets(password, sizeof password, stdin)) {
        fputs("usage: example HOST PORT USER [CA-FILE] < PASSWORD-FILE\n", stderr);
        return EXIT_FAILURE;
    }
    password[strcspn(password, "\r\n")] = '\0';

    struct popview_server *server = popview_server_new(POPVIEW_POP3);
    struct popview_drop *drop = NULL;
    if (server && popview_server_set_text(server, POPVIEW_HOST, argv[1]) &&
        popview_server_set_text(server, POPVIEW_USER, argv[3]) &&
        popview_server_set_text(server, POPVIEW_CA_FILE, argv[4])) {
        popview_server_set_port(server, (uint16_t)strtoul(argv[2], NULL, 10));
        drop = popview_drop_new(server, on_event, &drop);
    }
    popview_server_free(server);

    bool ready = drop && popview_drop_set_password(drop, password);
    if (!ready)
        fputs("Out of memory.\n", stderr);
    bool listed = ready && list(drop);
    popview_drop_free(drop);
    return listed ? EXIT_SUCCESS : EXIT_FAILURE;
}
