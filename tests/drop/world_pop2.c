/* The simulated POP2 server, which follows the server decision table of RFC 937. */
#include "drop/world.h"

#include <stdlib.h>
#include <string.h>

static enum {
    AUTH,
    MBOX,
    ITEM,
    NEXT
} state;

static unsigned current;

static size_t current_size(void)
{
    const struct mail *mail = server_mail(current);
    size_t size = 0;

    if (mail && !mail->refused)
        world_text(mail, &size);
    return size;
}

static void say_size(void)
{
    state = ITEM;
    server_say("=%zu characters in message %u", current_size(), current);
}

/* Any folder but the first holds just the first message. */
static void select_folder(bool other)
{
    server_open_mailbox();
    if (other)
        world.number_count = 1;
    current = 1;
    state = MBOX;
    server_say("#%u messages", world.number_count);
}

static bool obey_in_mailbox(const char *line)
{
    size_t size;

    if (strncmp(line, "READ", 4) == 0) {
        current = line[4] ? (unsigned)strtoul(line + 4, NULL, 10) : current;
        say_size();
    } else if (strncmp(line, "FOLD ", 5) == 0) {
        server_update();
        select_folder(true);
    } else if (strcmp(line, "QUIT") == 0) {
        server_update();
        server_say("+ OK, bye");
        world_hang_up();
    } else if (strcmp(line, "RETR") == 0 && state == ITEM && current_size() > 0) {
        const char *text = world_text(server_mail(current), &size);
        wire_send(text, size);
        state = NEXT;
    } else {
        return false;
    }
    return true;
}

static bool acknowledge(const char *line)
{
    if (strcmp(line, "ACKD") == 0)
        server_mail(current++)->deleted = true;
    else if (strcmp(line, "ACKS") == 0)
        current++;
    else if (strcmp(line, "NACK") != 0)
        return false;
    say_size();
    return true;
}

void pop2_server_command(const char *line)
{
    if (!*line) {
        state = AUTH;
        server_say("+ POP2 mail.example.org server here");
    } else if (state == AUTH && strncmp(line, "HELO alice tan", 14) == 0) {
        select_folder(false);
    } else if (state == AUTH || !(state == NEXT ? acknowledge(line) : obey_in_mailbox(line))) {
        server_say("- error");
        world_hang_up();
    }
}
