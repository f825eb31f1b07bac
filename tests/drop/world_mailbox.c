/* The simulated server's mailbox. */
#include "drop/world.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROOM_FOR_ARRIVALS = 128,
    TEXT_SIZE = 1 << 23
};

struct world world;

void world_free(void)
{
    free(world.mails);
    free(world.numbered);
    memset(&world, 0, offsetof(struct world, log));
    world_clear_log();
}

void world_reset(unsigned count)
{
    world_free();
    world.mails = calloc(count + ROOM_FOR_ARRIVALS, sizeof *world.mails);
    world.numbered = calloc(count + ROOM_FOR_ARRIVALS, sizeof *world.numbered);
    assert(world.mails && world.numbered);
    world.now = 1000000;
    world.round_trip = 50;
    world.cut_down_after = world.cut_up_after = -1;
    while (world.mail_count < count)
        world_deliver();
}

struct mail *world_deliver(void)
{
    unsigned serial = ++world.mail_count;
    struct mail *mail = &world.mails[serial];

    *mail = (struct mail){.serial = serial, .variant = serial, .body_lines = 2, .present = true};
    snprintf(mail->uid, sizeof mail->uid, "uid%u", serial);
    return mail;
}

static char *repeat(char *to, const char *line, unsigned times)
{
    while (times-- > 0)
        to = stpcpy(to, line);
    return to;
}

const char *world_text(const struct mail *mail, size_t *length)
{
    static char text[TEXT_SIZE];
    char *end = text;

    if (mail->text) {
        *length = mail->text_length ? mail->text_length : strlen(mail->text);
        return mail->text;
    }
    end += sprintf(end, "Subject: %07u\r\n", mail->variant);
    end = repeat(end, "Received: from mx.example.net by mail.example.org\r\n",
                 world.quirks.header_padding);
    end += sprintf(end, "\r\nserial %07u\r\n", mail->serial);
    end = repeat(end, ".A line that starts with a dot and is fifty long\r\n", mail->body_lines);
    *length = (size_t)(end - text);
    return text;
}

unsigned world_remaining(void)
{
    unsigned count = 0;

    for (unsigned serial = 1; serial <= world.mail_count; serial++)
        count += world.mails[serial].present;
    return count;
}

unsigned world_standing_deletions(void)
{
    unsigned count = 0;

    for (unsigned number = 1; world.connected && number <= world.number_count; number++)
        count += world.mails[world.numbered[number]].deleted;
    return count;
}

void world_clear_log(void)
{
    world.log_length = 0;
    world.log[0] = '\0';
}

void server_open_mailbox(void)
{
    world.logins++;
    world.logged_in_at = world.now;
    world.number_count = 0;
    for (unsigned serial = 1; serial <= world.mail_count; serial++) {
        struct mail *mail = &world.mails[serial];
        mail->deleted = mail->retrieved = mail->uid_told = false;
        if (mail->present)
            world.numbered[++world.number_count] = serial;
    }
}

struct mail *server_mail(unsigned number)
{
    if (number < 1 || number > world.number_count || world.mails[world.numbered[number]].deleted)
        return NULL;
    return &world.mails[world.numbered[number]];
}

void server_update(void)
{
    for (unsigned number = 1; number <= world.number_count; number++) {
        struct mail *mail = &world.mails[world.numbered[number]];
        if (mail->deleted || (mail->retrieved && world.quirks.deletes_retrieved)) {
            if (world.on_removal)
                world.on_removal(mail);
            mail->present = false;
        }
    }
}
