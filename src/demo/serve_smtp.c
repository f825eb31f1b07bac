#include "demo/serve.h"

#include <string.h>

enum {
    SIZE_LIMIT = 100 * 1024 * 1024
};

enum stage {
    STRANGER,
    LOGGED_IN,
    HAS_SENDER,
    HAS_RECIPIENT
};

static bool starts_with(const GString *line, const char *command)
{
    return g_ascii_strncasecmp(line->str, command, strlen(command)) == 0;
}

/* initial is what follows AUTH PLAIN on its line. */
static bool log_in(struct demo_peer *peer, const char *initial, const char *password)
{
    g_autofree char *response = g_strstrip(g_strdup(initial));
    if (!*response) {
        demo_peer_say(peer, "334 ");
        const GString *line = demo_peer_read(peer);
        g_free(response);
        response = g_strdup(line ? line->str : "");
    }
    g_autoptr(GString) plain = g_string_new(NULL);
    g_string_printf(plain, "%c%s%c%s", 0, DEMO_USER, 0, password);
    g_autofree char *expected = g_base64_encode((const guchar *)plain->str, plain->len);
    bool right = strcmp(response, expected) == 0;
    demo_peer_say(peer, right ? "235 Welcome" : "535 Wrong user name or password");
    if (right)
        demo_peer_trust(peer);
    return right;
}

static void receive(struct demo_peer *peer, struct demo_mailbox *mailbox)
{
    g_autoptr(GString) text = g_string_new(NULL);
    const GString *line;
    demo_peer_say(peer, "354 Go ahead");
    while ((line = demo_peer_read(peer)) && !(line->len == 1 && line->str[0] == '.')) {
        size_t stuffing = line->str[0] == '.';
        if (text->len > SIZE_LIMIT)
            continue;
        g_string_append_len(text, line->str + stuffing, (gssize)(line->len - stuffing));
        g_string_append(text, "\r\n");
    }
    if (line && text->len <= SIZE_LIMIT) {
        demo_mailbox_deliver(mailbox, text);
        demo_peer_say(peer, "250 Delivered to the demo mailbox");
    } else {
        demo_peer_say(peer, "552 Too large");
    }
}

/* Answers a command of a mail transaction and returns the stage that follows. */
static enum stage transact(struct demo_peer *peer, struct demo_mailbox *mailbox, enum stage stage,
                           const GString *line)
{
    if (stage == HAS_RECIPIENT && starts_with(line, "DATA")) {
        receive(peer, mailbox);
        return LOGGED_IN;
    }
    if (stage == LOGGED_IN && starts_with(line, "MAIL FROM:")) {
        stage = HAS_SENDER;
    } else if (stage >= HAS_SENDER && starts_with(line, "RCPT TO:")) {
        stage = HAS_RECIPIENT;
    } else if (starts_with(line, "RSET")) {
        stage = MIN(stage, LOGGED_IN);
    } else if (!starts_with(line, "NOOP")) {
        demo_peer_say(peer, stage == STRANGER ? "530 Log in first" : "503 Not now");
        return stage;
    }
    demo_peer_say(peer, "250 OK");
    return stage;
}

void demo_serve_smtp(struct demo_peer *peer, struct demo_mailbox *mailbox, const char *password)
{
    static const char auth[] = "AUTH PLAIN";
    enum stage stage = STRANGER;
    demo_peer_say(peer, "220 localhost popview demo ready");
    for (const GString *line; (line = demo_peer_read(peer));) {
        if (starts_with(line, "QUIT")) {
            demo_peer_say(peer, "221 Bye");
            return;
        }
        if (starts_with(line, "EHLO")) {
            demo_peer_say(peer,
                          "250-localhost\r\n250-SIZE %d\r\n250-8BITMIME\r\n250-SMTPUTF8\r\n250 %s",
                          SIZE_LIMIT, auth);
        } else if (stage == STRANGER && starts_with(line, auth)) {
            if (!log_in(peer, line->str + strlen(auth), password))
                return;
            stage = LOGGED_IN;
        } else {
            stage = transact(peer, mailbox, stage, line);
        }
    }
}
