#include "drop/receive.h"

#include "base/clock.h"
#include "base/i18n.h"
#include "drop/commit.h"
#include "drop/heads.h"
#include "drop/login.h"
#include "drop/mirror.h"
#include "drop/survey.h"
#include "drop/transfer.h"
#include "net/link.h"

#include <string.h>

#define MEGABYTE (UINT64_C(1024) * 1024)

enum {
    READ_SIZE = 16 * 1024,
    /* Together these keep a turn short, however fast the link or slow the caller's callback. */
    READS_PER_TURN = 64,
    TURN_MS = 3
};

static enum pop3_shape shape_of(const struct command *command)
{
    switch (command->kind) {
    case COMMAND_CAPA:
        return POP3_LINES;
    case COMMAND_LIST:
    case COMMAND_UIDL:
        return command->number ? POP3_STATUS_ONLY : POP3_LINES;
    case COMMAND_PROBE:
    case COMMAND_HEADERS:
    case COMMAND_PREVIEW:
    case COMMAND_BODY:
        return POP3_MESSAGE;
    default:
        return POP3_STATUS_ONLY;
    }
}

static enum pop2_request request_of(const struct command *command)
{
    switch (command->kind) {
    case COMMAND_GREETING:
        return POP2_GREETING;
    case COMMAND_CREDENTIALS:
    case COMMAND_STAT:
        return POP2_COUNT;
    case COMMAND_HEADERS:
    case COMMAND_PREVIEW:
        return POP2_PEEK;
    case COMMAND_BODY:
        return POP2_KEEP;
    case COMMAND_DELE:
        return POP2_DELETE;
    case COMMAND_QUIT:
        return POP2_BYE;
    default:
        return POP2_SIZE;
    }
}

static void fail_out_of_step(struct popview_drop *drop, const struct command *command,
                             const struct reply *reply)
{
    struct pipeline *pipeline = &drop->session.pipeline;

    /* Stray text right after a message is the rest of it, and has not passed for a reply yet. */
    pipeline->lost_step =
        reply->part == REPLY_GARBAGE ? !pipeline->after_text : reply->part != REPLY_REFUSED;
    if (command->kind == COMMAND_GREETING)
        drop_fail(drop, POPVIEW_ERROR_PROTOCOL, &reply->status,
                  _("Something else than a POP server answered. Check the port, tls and protocol "
                    "settings."));
    else if (reply->part == REPLY_REFUSED)
        drop_fail(drop, POPVIEW_ERROR_CLOSED, &reply->text, _("The server ended the connection."));
    else
        drop_fail(drop, POPVIEW_ERROR_PROTOCOL,
                  drop->session.phase == PHASE_LOGIN ? &reply->status : NULL,
                  _("The server's replies are out of step with the commands."));
}

/* Listed sizes are often wrong, so this only stops a reply that has no end. */
static bool is_endless(const struct popview_drop *drop, const struct command *command)
{
    uint64_t size = drop->table.slots[command->number].size;
    uint64_t allowance = (command->kind == COMMAND_BODY ? 256 : 16) * MEGABYTE;

    if (size == SIZE_UNKNOWN && drop->lore.claimed_size < size)
        size = drop->lore.claimed_size;
    return drop->session.pipeline.reply_size > allowance + 2 * size;
}

/* False, after recording the fault, unless the reply is one that the command can have. */
static bool check(struct popview_drop *drop, const struct command *command,
                  const struct reply *reply)
{
    const struct login *login = &drop->session.login;
    bool may_challenge = command->kind == COMMAND_CREDENTIALS && login->sasl && !login->computing &&
                         login->step <= LOGIN_PASSWORD;

    if (reply->part == REPLY_NO_MEMORY)
        drop_fail_memory(drop);
    else if (reply->part == REPLY_TOO_LONG)
        drop_fail(drop, POPVIEW_ERROR_LIMIT, NULL,
                  _("The server sent a reply that is too long to be true."));
    else if (reply->part == REPLY_GARBAGE || command->kind == COMMAND_NONE ||
             (reply->part == REPLY_CHALLENGE && !may_challenge))
        fail_out_of_step(drop, command, reply);
    else if (reply->part == REPLY_DATA && is_endless(drop, command))
        drop_fail(drop, POPVIEW_ERROR_LIMIT, NULL,
                  _("The server sent a message that is far longer than it had listed."));
    return !drop_failed(drop);
}

static void hand_on(struct popview_drop *drop, const struct command *command,
                    const struct reply *reply, size_t unread)
{
    switch (command->kind) {
    case COMMAND_LAST:
    case COMMAND_LIST:
    case COMMAND_UIDL:
        survey_reply(drop, command, reply);
        break;
    case COMMAND_PROBE:
    case COMMAND_HEADERS:
    case COMMAND_PREVIEW:
        heads_reply(drop, command, reply);
        break;
    case COMMAND_BODY:
        transfers_reply(drop, command, reply);
        break;
    case COMMAND_DELE:
    case COMMAND_VERIFY:
    case COMMAND_RSET:
        mirror_reply(drop, command, reply);
        break;
    case COMMAND_NOOP:
        drop->session.mirror.just_refused = false;
        break;
    case COMMAND_QUIT:
        if (drop->commit.irrevocable)
            commit_reply(drop, reply);
        else
            drop->session.phase = PHASE_OVER;
        break;
    default:
        login_reply(drop, command, reply, unread);
        break;
    }
}

/* Keeps the accounts of the pipeline. */
static void note(struct popview_drop *drop, const struct command *command,
                 const struct reply *reply)
{
    struct pipeline *pipeline = &drop->session.pipeline;
    enum pop3_shape shape = shape_of(command);

    if (reply->part == REPLY_ACCEPTED || reply->part == REPLY_REFUSED) {
        transfers_confirm(drop, false);
        drop->session.mirror.just_refused = reply->part == REPLY_REFUSED;
    }
    if (reply->part == REPLY_DATA || reply->part == REPLY_LINE) {
        drop->window.delivered += reply->text.length;
        pipeline->reply_size += reply->part == REPLY_DATA ? reply->text.length : 0;
    } else if (reply->part == REPLY_ACCEPTED && shape != POP3_STATUS_ONLY) {
        pipeline->in_reply = true;
        if (shape == POP3_MESSAGE && !command->by_retr) {
            drop->lore.top = POPVIEW_SUPPORTED;
            drop->lore.top_proven = true;
        }
    } else if (reply->part != REPLY_CHALLENGE) {
        command_finish(drop);
    }
}

/* A line that is no reply may be mail, and a challenge helps to guess the password. */
static void trace(const struct popview_drop *drop, const struct command *command,
                  const struct reply *reply)
{
    if (reply->part == REPLY_CHALLENGE)
        server_trace(drop->server, POPVIEW_TRACE_RECEIVED, "+ [hidden]", strlen("+ [hidden]"));
    else if (reply->part == REPLY_LINE && command->kind == COMMAND_CAPA)
        server_trace(drop->server, POPVIEW_TRACE_RECEIVED, reply->text.data, reply->text.length);
    else if (reply->status.data && reply->part != REPLY_GARBAGE)
        server_trace(drop->server, POPVIEW_TRACE_RECEIVED, reply->status.data,
                     reply->status.length);
}

static bool is_listening(const struct popview_drop *drop)
{
    return !drop_failed(drop) && drop->session.phase != PHASE_OVER;
}

static void take(struct popview_drop *drop, struct slice input)
{
    struct session *session = &drop->session;

    while (input.length > 0 && is_listening(drop)) {
        struct command command = command_current(drop);
        struct reply reply = drop_is_pop2(drop)
                                 ? pop2_read(&session->pop2, &input, request_of(&command))
                                 : pop3_read(&session->pop3, &input, shape_of(&command));
        trace(drop, &command, &reply);
        if (reply.part != REPLY_NOTHING && check(drop, &command, &reply)) {
            note(drop, &command, &reply);
            hand_on(drop, &command, &reply, input.length);
        }
        if (reply.part != REPLY_NOTHING)
            session->pipeline.after_text = reply.part == REPLY_END;
        if (reply.follow_up && !drop_failed(drop))
            command_send_line(drop, COMMAND_NONE,
                              (struct slice){reply.follow_up, strlen(reply.follow_up)}, SIZE_MAX);
        if (command.kind == COMMAND_STLS && reply.part == REPLY_ACCEPTED)
            return;
    }
}

void receive_replies(struct popview_drop *drop)
{
    struct session *session = &drop->session;
    int64_t turn_end = drop->now + TURN_MS;

    for (int reads = 0; reads < READS_PER_TURN && is_listening(drop) && drop->now <= turn_end;
         reads++) {
        if (link_read(session->link, &session->input, READ_SIZE) == 0)
            break;
        session->pipeline.heard_at = drop->now;
        take(drop, (struct slice){buffer_data(&session->input), buffer_length(&session->input)});
        buffer_clear(&session->input);
        drop->now = clock_now_ms();
    }
    if (is_listening(drop) && !line_is_pending(&session->pop3.lines))
        transfers_confirm(drop, command_none_pending(drop) && !session->pipeline.after_text);
}
