#include "proto/smtp_reply.h"

#include "base/i18n.h"
#include "base/server.h"

#include <stdio.h>
#include <string.h>

enum {
    CODE_LENGTH = 3
};

/* 0 if the line does not start with one. */
static unsigned code_of(const char *line, size_t length)
{
    unsigned code = 0;

    if (length < CODE_LENGTH || (length > CODE_LENGTH && line[3] != ' ' && line[3] != '-'))
        return 0;
    for (size_t i = 0; i < CODE_LENGTH; i++) {
        if (line[i] < '0' || line[i] > '9')
            return 0;
        code = code * 10 + (unsigned)(line[i] - '0');
    }
    return code >= 100 && code < 600 ? code : 0;
}

static bool take_line(struct smtp_reply *reply, const char *line, size_t length,
                      const struct popview_server *server, struct error *error)
{
    unsigned code = code_of(line, length);
    size_t skip = !code ? 0 : length > CODE_LENGTH ? CODE_LENGTH + 1 : CODE_LENGTH;

    /* A challenge is part of the login, and a server could echo a secret in it. */
    server_trace(server, POPVIEW_TRACE_RECEIVED, line, code == 334 ? CODE_LENGTH : length);
    /* Lines in the middle of a reply may lack the code, but may not carry another. */
    if (reply->code ? code && code != reply->code : !code) {
        error_set(error, POPVIEW_ERROR_PROTOCOL,
                  _("%s does not answer like a server for sending mail. Check the send-host, "
                    "send-port and send-protocol settings."),
                  server_name(server));
        error_set_words(error, line, length);
        return false;
    }
    if (code) {
        reply->code = code;
        reply->complete = length == CODE_LENGTH || line[CODE_LENGTH] == ' ';
    }
    return (buffer_append(&reply->text, line + skip, length - skip) &&
            buffer_append(&reply->text, "\n", 1)) ||
           error_set_memory(error);
}

bool smtp_reply_read(struct smtp_reply *reply, struct buffer *input,
                     const struct popview_server *server, struct error *error)
{
    if (reply->complete) {
        reply->code = 0;
        reply->complete = false;
        buffer_clear(&reply->text);
    }
    while (!reply->complete) {
        const char *line = buffer_data(input);
        const char *end = memchr(line, '\n', buffer_length(input));
        size_t length = end ? (size_t)(end - line) : buffer_length(input);

        if (buffer_length(&reply->text) + length > SMTP_REPLY_LIMIT)
            return error_set(error, POPVIEW_ERROR_LIMIT,
                             _("A reply from %s is longer than %d KB. Check that the send-host and "
                               "send-port settings name a mail server."),
                             server_name(server), SMTP_REPLY_LIMIT / 1024);
        if (!end)
            break;
        size_t text_length = length > 0 && line[length - 1] == '\r' ? length - 1 : length;
        if (!take_line(reply, line, text_length, server, error))
            return false;
        buffer_consume(input, length + 1);
    }
    return true;
}

unsigned smtp_reply_class(const struct smtp_reply *reply)
{
    return reply->code / 100;
}

void smtp_reply_quote(const struct smtp_reply *reply, struct error *error)
{
    char words[sizeof error->server_words];

    snprintf(words, sizeof words, "%u %s", reply->code, buffer_data(&reply->text));
    size_t length = strlen(words);
    for (size_t i = 0; i < length; i++)
        if (words[i] == '\n')
            words[i] = ' ';
    while (length > 0 && words[length - 1] == ' ')
        length--;
    error_set_words(error, words, length);
}
