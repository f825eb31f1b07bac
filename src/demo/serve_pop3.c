#include "demo/serve.h"

#include <string.h>

struct session {
    struct demo_peer *peer;
    struct demo_mailbox *mailbox;
    const char *password;
    GPtrArray *messages; /* NULL before the login */
    bool user_known;
    bool over;
    char **arguments; /* of the current command */
};

static void on_capa(struct session *session)
{
    demo_peer_say(session->peer, "+OK\r\nUSER\r\nTOP\r\nUIDL\r\nPIPELINING\r\nRESP-CODES\r\n"
                                 "AUTH-RESP-CODE\r\nEXPIRE NEVER\r\n"
                                 "IMPLEMENTATION popview demo\r\n.");
}

static void on_user(struct session *session)
{
    session->user_known = g_strcmp0(session->arguments[0], DEMO_USER) == 0;
    demo_peer_say(session->peer, "+OK");
}

static void on_pass(struct session *session)
{
    if (!session->user_known || g_strcmp0(session->arguments[0], session->password) != 0) {
        demo_peer_say(session->peer, "-ERR [AUTH] Wrong user name or password");
        session->over = true;
        return;
    }
    demo_peer_trust(session->peer);
    session->messages = demo_mailbox_lock(session->mailbox);
    demo_peer_say(session->peer, session->messages ? "+OK" : "-ERR [IN-USE] The mailbox is locked");
}

static void on_quit(struct session *session)
{
    if (session->messages)
        demo_mailbox_unlock(session->mailbox, g_steal_pointer(&session->messages), true);
    demo_peer_say(session->peer, "+OK");
    session->over = true;
}

static void on_noop(struct session *session)
{
    demo_peer_say(session->peer, "+OK");
}

static struct demo_message *message_at(const struct session *session, unsigned number)
{
    return session->messages->pdata[number - 1];
}

/* The message number in the first argument, or 0 after refusing the command. */
static unsigned named_number(struct session *session)
{
    guint64 number;
    const char *word = session->arguments[0];
    if (word && session->messages->len > 0 &&
        g_ascii_string_to_unsigned(word, 10, 1, session->messages->len, &number, NULL) &&
        !message_at(session, (unsigned)number)->deleted)
        return (unsigned)number;
    demo_peer_say(session->peer, "-ERR No such message");
    return 0;
}

static void on_stat(struct session *session)
{
    size_t count = 0, size = 0;
    for (unsigned number = 1; number <= session->messages->len; number++) {
        const struct demo_message *message = message_at(session, number);
        count += !message->deleted;
        size += message->deleted ? 0 : message->text->len;
    }
    demo_peer_say(session->peer, "+OK %zu %zu", count, size);
}

static void say_listing(struct session *session, const char *prefix, unsigned number, bool uid)
{
    const struct demo_message *message = message_at(session, number);
    if (uid)
        demo_peer_say(session->peer, "%s%u sample-%u", prefix, number, message->uid);
    else
        demo_peer_say(session->peer, "%s%u %zu", prefix, number, message->text->len);
}

static void list(struct session *session, bool uid)
{
    if (session->arguments[0]) {
        unsigned number = named_number(session);
        if (number)
            say_listing(session, "+OK ", number, uid);
        return;
    }
    demo_peer_say(session->peer, "+OK");
    for (unsigned number = 1; number <= session->messages->len; number++)
        if (!message_at(session, number)->deleted)
            say_listing(session, "", number, uid);
    demo_peer_say(session->peer, ".");
}

static void on_list(struct session *session)
{
    list(session, false);
}

static void on_uidl(struct session *session)
{
    list(session, true);
}

static void send_message(struct session *session, guint64 body_lines)
{
    unsigned number = named_number(session);
    if (!number)
        return;
    const GString *text = message_at(session, number)->text;
    const char *end = text->str + text->len;
    bool in_body = false;
    demo_peer_say(session->peer, "+OK");
    for (const char *line = text->str; line < end && !(in_body && body_lines-- == 0);) {
        const char *next = (const char *)memchr(line, '\n', (size_t)(end - line)) + 1;
        if (*line == '.')
            demo_peer_write(session->peer, ".", 1);
        demo_peer_write(session->peer, line, (size_t)(next - line));
        in_body = in_body || next - line == 2;
        line = next;
    }
    demo_peer_say(session->peer, ".");
}

static void on_retr(struct session *session)
{
    send_message(session, G_MAXUINT64);
}

static void on_top(struct session *session)
{
    guint64 lines;
    if (g_strv_length(session->arguments) == 2 &&
        g_ascii_string_to_unsigned(session->arguments[1], 10, 0, G_MAXUINT64, &lines, NULL))
        send_message(session, lines);
    else
        demo_peer_say(session->peer, "-ERR TOP takes a message number and a count of lines");
}

static void on_dele(struct session *session)
{
    unsigned number = named_number(session);
    if (!number)
        return;
    message_at(session, number)->deleted = true;
    demo_peer_say(session->peer, "+OK");
}

static void on_rset(struct session *session)
{
    for (unsigned number = 1; number <= session->messages->len; number++)
        message_at(session, number)->deleted = false;
    demo_peer_say(session->peer, "+OK");
}

enum phase {
    BEFORE_LOGIN = 1 << 0,
    AFTER_LOGIN = 1 << 1,
    ALWAYS = BEFORE_LOGIN | AFTER_LOGIN
};

static const struct {
    const char *verb;
    enum phase phases;
    void (*run)(struct session *session);
} commands[] = {
    {"CAPA", ALWAYS, on_capa},       {"QUIT", ALWAYS, on_quit},
    {"USER", BEFORE_LOGIN, on_user}, {"PASS", BEFORE_LOGIN, on_pass},
    {"STAT", AFTER_LOGIN, on_stat},  {"LIST", AFTER_LOGIN, on_list},
    {"UIDL", AFTER_LOGIN, on_uidl},  {"TOP", AFTER_LOGIN, on_top},
    {"RETR", AFTER_LOGIN, on_retr},  {"DELE", AFTER_LOGIN, on_dele},
    {"RSET", AFTER_LOGIN, on_rset},  {"NOOP", AFTER_LOGIN, on_noop},
};

static void obey(struct session *session, const char *line)
{
    g_auto(GStrv) words = g_strsplit(line, " ", 4);
    enum phase phase = session->messages ? AFTER_LOGIN : BEFORE_LOGIN;
    for (size_t i = 0; words[0] && i < G_N_ELEMENTS(commands); i++) {
        if ((commands[i].phases & phase) && g_ascii_strcasecmp(words[0], commands[i].verb) == 0) {
            session->arguments = words + 1;
            commands[i].run(session);
            return;
        }
    }
    demo_peer_say(session->peer, "-ERR Unknown command");
}

void demo_serve_pop3(struct demo_peer *peer, struct demo_mailbox *mailbox, const char *password)
{
    struct session session = {.peer = peer, .mailbox = mailbox, .password = password};
    demo_peer_say(peer, "+OK popview demo ready");
    for (const GString *line; !session.over && (line = demo_peer_read(peer));)
        obey(&session, line->str);
    if (session.messages)
        demo_mailbox_unlock(mailbox, session.messages, false);
}
