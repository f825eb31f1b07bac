#include "drop/login.h"

#include "base/i18n.h"
#include "drop/credentials.h"
#include "drop/reconcile.h"
#include "net/link.h"
#include "proto/sasl.h"

#include <stdio.h>

enum {
    OFFER_LIMIT = 64 * 1024
};

/* Whether the next step may go out before the earlier ones are answered. */
static bool may_chain(const struct popview_drop *drop)
{
    const struct login *login = &drop->session.login;

    if (login->step <= LOGIN_CHOOSE || !drop_pipelines(drop) || drop->lore.chaining_avoided)
        return false;
    /* A server that refuses USER for want of encryption must not be sent the password anyway. */
    if (login->step == LOGIN_PASSWORD && drop->lore.mechanism == POPVIEW_AUTH_USER)
        return drop->lore.offer.user || link_connection(drop->session.link)->encrypted;
    return !login->sasl || (!login->computing && sasl_said_all(login->sasl));
}

static void send_fold(struct popview_drop *drop)
{
    struct buffer line = {0};

    if (buffer_append_text(&line, "FOLD") && pop2_append_argument(&line, drop->folder))
        command_send_line(drop, COMMAND_STAT,
                          (struct slice){buffer_data(&line), buffer_length(&line)}, SIZE_MAX);
    else
        drop_fail_memory(drop);
    buffer_free(&line);
}

static bool choose(struct popview_drop *drop)
{
    if (link_state(drop->session.link) != LINK_OPEN || !credentials_choose(drop))
        return false;
    if (drop->lore.offer.utf8)
        command_send_line(drop, COMMAND_UTF8, (struct slice){"UTF8", 4}, SIZE_MAX);
    return true;
}

static void send_verb(struct popview_drop *drop, enum command_kind kind, const char verb[4])
{
    if (!drop_is_pop2(drop))
        command_send_line(drop, kind, (struct slice){verb, 4}, SIZE_MAX);
}

/* False if the step must be tried again later. */
static bool take_step(struct popview_drop *drop)
{
    switch (drop->session.login.step) {
    case LOGIN_SECURE:
        /* What CAPA says before TLS cannot be trusted, so it is not asked. */
        if (server_tls(drop->server) == POPVIEW_TLS_STARTTLS)
            send_verb(drop, COMMAND_STLS, "STLS");
        return true;
    case LOGIN_ASK_OFFER:
    case LOGIN_ASK_AGAIN:
        if (!drop->lore.offer_avoided)
            send_verb(drop, COMMAND_CAPA, "CAPA");
        return true;
    case LOGIN_CHOOSE:
        return choose(drop);
    case LOGIN_CREDENTIALS:
        credentials_send(drop);
        return true;
    case LOGIN_PASSWORD:
        if (drop->lore.mechanism == POPVIEW_AUTH_USER && !drop_is_pop2(drop))
            credentials_send_password(drop);
        return true;
    case LOGIN_COUNT:
        send_verb(drop, COMMAND_STAT, "STAT");
        if (drop->folder)
            send_fold(drop);
        return true;
    case LOGIN_SENT:
        break;
    }
    return false;
}

void login_advance(struct popview_drop *drop)
{
    struct login *login = &drop->session.login;

    if (login->computing)
        credentials_answer(drop, NULL);
    while (!drop_failed(drop) && (command_none_pending(drop) || may_chain(drop)) &&
           take_step(drop)) {
        login->chained |= drop->session.pipeline.overlapped;
        login->step++;
    }
}

static void take_greeting(struct popview_drop *drop, const struct reply *reply)
{
    struct lore *lore = &drop->lore;

    if (reply->part == REPLY_REFUSED) {
        credentials_explain(drop, reply->text, POPVIEW_ERROR_TEMPORARY);
        return;
    }
    struct slice text = reply->text;
    slice_trim(&text);
    snprintf(lore->greeting, sizeof lore->greeting, "%.*s", (int)text.length, text.data);
    lore->utf8 = false;
    if (drop_is_pop2(drop))
        lore->top = lore->uidl = POPVIEW_UNSUPPORTED;
}

static void take_stls(struct popview_drop *drop, const struct reply *reply, size_t unread)
{
    if (reply->part == REPLY_ACCEPTED)
        link_start_tls(drop->session.link, unread);
    else
        drop_fail(drop, POPVIEW_ERROR_TLS, &reply->text,
                  _("The server refused to start encryption (STLS), so no password was sent. Try "
                    "tls = implicit, usually on port 995."));
}

/* The list after login adds to the one before, since not every server repeats itself. */
static void begin_offer(struct popview_drop *drop)
{
    struct lore *lore = &drop->lore;

    if (drop->session.login.step <= LOGIN_CHOOSE) {
        /* What was said of this user holds until the server says otherwise. */
        lore->offer = (struct pop3_capabilities){.expire_days = lore->offer.expire_days,
                                                 .login_delay = lore->offer.login_delay};
    }
    lore->offer.pipelining = false;
    lore->offer_known = true;
    buffer_clear(&lore->offer_text);
}

static void take_offer(struct popview_drop *drop, const struct reply *reply)
{
    struct lore *lore = &drop->lore;

    if (reply->part == REPLY_ACCEPTED) {
        begin_offer(drop);
    } else if (reply->part == REPLY_REFUSED) {
        if (pop3_response_code(reply->text) == POPVIEW_ERROR_IN_USE)
            credentials_explain(drop, reply->text, POPVIEW_ERROR_IN_USE);
    } else if (reply->part == REPLY_END) {
        if (lore->offer.top)
            lore->top = POPVIEW_SUPPORTED;
        if (lore->offer.uidl && lore->uidl == POPVIEW_SUPPORT_UNKNOWN)
            lore->uidl = POPVIEW_SUPPORTED;
    } else if (buffer_length(&lore->offer_text) + reply->text.length > OFFER_LIMIT) {
        drop_fail(drop, POPVIEW_ERROR_LIMIT, NULL,
                  _("The server's list of capabilities does not end."));
    } else {
        pop3_add_capability(&lore->offer, reply->text);
        if (!buffer_printf(&lore->offer_text, "%.*s\n", (int)reply->text.length, reply->text.data))
            drop_fail_memory(drop);
    }
}

static void go_online(struct popview_drop *drop, uint32_t count)
{
    drop->logins++;
    drop->logged_in_at = drop->checked_at = drop->now;
    drop->refresh_asked = drop->folder_changed;
    drop->wish_done = 0;
    reconcile_begin(drop, count);
    if (drop_failed(drop))
        return;
    error_clear(&drop->error);
    if (count > 0 && drop->order_changed)
        drop_publish_order(drop);
    /* The first arrivals that a search finds are the rows on screen, so they must not wait. */
    drop->order_due = 0;
    drop_set_state(drop, POPVIEW_STATE_ONLINE);
}

static void take_count(struct popview_drop *drop, const struct reply *reply)
{
    struct slice text = reply->text;
    uint64_t count;
    uint64_t size;

    if (reply->part == REPLY_REFUSED) {
        credentials_explain(drop, text,
                            drop->folder ? POPVIEW_ERROR_PERMANENT : POPVIEW_ERROR_TEMPORARY);
    } else if (!slice_take_number(&text, &count)) {
        drop_fail(drop, POPVIEW_ERROR_PROTOCOL, &reply->status,
                  _("The server did not say how many messages it has."));
    } else if (count > MESSAGE_LIMIT) {
        error_set(&drop->session.fault, POPVIEW_ERROR_LIMIT,
                  _("The server claims to have more messages than the limit of %d."),
                  MESSAGE_LIMIT);
        error_set_words(&drop->session.fault, reply->text.data, reply->text.length);
    } else {
        bool sized = !drop_is_pop2(drop) && slice_take_number(&text, &size) && size <= INT64_MAX;
        drop->lore.claimed_size = sized ? size : 0;
        go_online(drop, (uint32_t)count);
    }
}

static void take_verdict(struct popview_drop *drop, const struct reply *reply)
{
    if (reply->part == REPLY_CHALLENGE) {
        credentials_answer(drop, &reply->text);
        return;
    }
    credentials_reply(drop, reply);
    if (drop_is_pop2(drop) && !drop->folder && !drop_failed(drop))
        take_count(drop, reply);
}

void login_reply(struct popview_drop *drop, const struct command *command,
                 const struct reply *reply, size_t unread)
{
    switch (command->kind) {
    case COMMAND_GREETING:
        take_greeting(drop, reply);
        break;
    case COMMAND_STLS:
        take_stls(drop, reply, unread);
        break;
    case COMMAND_CAPA:
        take_offer(drop, reply);
        break;
    case COMMAND_UTF8:
        drop->lore.utf8 = reply->part == REPLY_ACCEPTED;
        break;
    case COMMAND_USER:
        if (reply->part == REPLY_REFUSED)
            credentials_explain(drop, reply->text, POPVIEW_ERROR_AUTH);
        break;
    case COMMAND_CREDENTIALS:
        take_verdict(drop, reply);
        break;
    default:
        take_count(drop, reply);
        break;
    }
}
