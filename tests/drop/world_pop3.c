/* The simulated POP3 server. */
#include "drop/world.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool logged_in, muted;

static void send_bytes(const char *data, size_t length)
{
    if (!muted)
        wire_send(data, length);
}

void server_say(const char *format, ...)
{
    char line[1024];
    va_list arguments;

    va_start(arguments, format);
    int length = vsnprintf(line, sizeof line - 2, format, arguments);
    va_end(arguments);
    char *end = stpcpy(line + length, world.quirks.lf_only ? "\n" : "\r\n");
    send_bytes(line, (size_t)(end - line));
}

static bool starts(const char *line, const char *prefix)
{
    return strncmp(line, prefix, strlen(prefix)) == 0;
}

static void say_capabilities(void)
{
    const struct quirks *quirks = &world.quirks;
    const char *more = logged_in ? quirks->user_capabilities : NULL;
    bool all = logged_in || !quirks->more_after_login;

    server_say("+OK");
    server_say("USER");
    if (!quirks->no_sasl)
        server_say("SASL PLAIN");
    if (all && !quirks->no_top)
        server_say("TOP");
    if (all && !quirks->no_uidl)
        server_say("UIDL");
    if (all && !quirks->no_pipelining)
        server_say("PIPELINING");
    if (more || quirks->capabilities)
        server_say("%s", more ? more : quirks->capabilities);
    server_say(".");
}

static void log_in(bool right)
{
    if (!right) {
        server_say("-ERR [AUTH] Authentication failed.");
    } else if (world.logins > 0 &&
               world.now < world.logged_in_at + (int64_t)world.quirks.enforced_delay * 1000) {
        server_say("-ERR [LOGIN-DELAY] Too soon.");
    } else {
        logged_in = true;
        server_open_mailbox();
        server_say("+OK Logged in.");
    }
}

static void say_fact(const char *status, bool uid, unsigned number)
{
    struct mail *mail = server_mail(number);
    size_t size;

    if (uid) {
        mail->uid_told = true;
        server_say("%s%u %s", status, number, mail->uid);
    } else {
        world_text(mail, &size);
        server_say("%s%u %zu", status, number, size);
    }
}

static void say_listing(bool uids)
{
    server_say("+OK");
    for (unsigned number = 1; number <= world.number_count; number++)
        if (server_mail(number))
            say_fact("", uids, number);
    server_say(".");
}

static void say_message(const struct mail *mail, unsigned long body_lines)
{
    static char reply[1 << 23];
    size_t length;
    const char *line = world_text(mail, &length);
    const char *end = line + length;
    char *out = reply;
    bool in_body = false;

    while (line < end && (!in_body || body_lines-- > 0)) {
        const char *cr = memmem(line, (size_t)(end - line), "\r\n", 2);
        if (*line == '.' && !world.quirks.no_stuffing)
            *out++ = '.';
        out = stpcpy(mempcpy(out, line, (size_t)(cr - line)), world.quirks.lf_only ? "\n" : "\r\n");
        in_body |= cr == line;
        line = cr + 2;
    }
    server_say("+OK");
    send_bytes(reply, (size_t)(out - reply));
    server_say(".");
}

static void obey_numbered(const char *line)
{
    char *rest;
    unsigned number = (unsigned)strtoul(line + 4, &rest, 10);
    struct mail *mail = server_mail(number);

    if (mail && (starts(line, "LIST") || starts(line, "UIDL"))) {
        say_fact("+OK ", *line == 'U', number);
    } else if (!mail || mail->refused || !mail->present) {
        server_say("-ERR No such message.");
    } else if (starts(line, "DELE")) {
        if (world.quirks.deletes_at_once && world.on_removal)
            world.on_removal(mail);
        mail->deleted = true;
        mail->present = !world.quirks.deletes_at_once;
        server_say("+OK");
    } else {
        mail->retrieved |= *line == 'R';
        say_message(mail, *line == 'R' ? (unsigned long)-1 : strtoul(rest, NULL, 10));
    }
}

static void obey_in_transaction(const char *line)
{
    if (starts(line, "STAT")) {
        server_say("+OK %u %u", world.number_count, world.number_count * 100);
    } else if (strcmp(line, "LIST") == 0 || strcmp(line, "UIDL") == 0) {
        say_listing(*line == 'U');
    } else if (starts(line, "RSET") || starts(line, "NOOP")) {
        for (unsigned serial = 1; *line == 'R' && serial <= world.mail_count; serial++)
            world.mails[serial].deleted = false;
        server_say("+OK");
    } else if (starts(line, "QUIT")) {
        server_update();
        server_say("+OK Bye.");
        world_hang_up();
    } else if (strlen(line) > 4) {
        obey_numbered(line);
    } else {
        server_say("-ERR Unknown command.");
    }
}

static void obey(const char *line)
{
    const struct quirks *quirks = &world.quirks;

    if (quirks->pop2)
        pop2_server_command(line);
    else if (!*line)
        server_say("+OK Ready <1896.697170952@dbc.mtview.ca.us>");
    else if ((quirks->no_capa && starts(line, "CAPA")) || (quirks->no_top && starts(line, "TOP")) ||
             (quirks->no_uidl && starts(line, "UIDL")))
        server_say("-ERR Unknown command.");
    else if (starts(line, "CAPA"))
        say_capabilities();
    else if (logged_in)
        obey_in_transaction(line);
    else if (starts(line, "USER") || starts(line, "STLS") || starts(line, "UTF8"))
        server_say("+OK");
    else if (starts(line, "PASS") || starts(line, "AUTH") || starts(line, "APOP"))
        log_in(strcmp(line, "PASS tanstaaf") == 0 ||
               strcmp(line, "AUTH PLAIN AGFsaWNlAHRhbnN0YWFm") == 0 ||
               strcmp(line, "APOP alice c4c9334bac560ecc979e58001b3e22fb") == 0);
    else
        server_say("-ERR Log in first.");
}

static void play(struct script *script, const char *line)
{
    wire_send(script->reply, strlen(script->reply));
    muted = true;
    if (script->also_obey)
        obey(line);
    muted = false;
    if (script->then_forever)
        wire_send_forever(script->then_forever);
    if (script->then_silence)
        wire_fall_silent();
    if (script->then_close)
        world_hang_up();
    if (script->times > 0 && --script->times == 0)
        script->command = NULL;
}

void server_command(const char *line)
{
    if (*line && world.on_command && world.on_command(line)) {
        server_say("-ERR Not now.");
        return;
    }
    for (struct script *script = world.scripts; script < world.scripts + WORLD_SCRIPTS; script++) {
        if (script->command && (*script->command ? starts(line, script->command) : !*line)) {
            play(script, line);
            return;
        }
    }
    obey(line);
}

void server_connect(void)
{
    logged_in = false;
    server_command("");
}
