#include "drop/survey.h"

#include "base/i18n.h"
#include "drop/marks.h"
#include "drop/reconcile.h"

enum {
    SMALL_MAILDROP = 256,
    /* A listing may name mail that came after STAT, but not without end. */
    SURPLUS_LINES = 10000,
    LISTING_RETRIES = 2
};

static const struct slice no_uid = {"", 0};

bool survey_is_small(const struct popview_drop *drop)
{
    return drop->table.slot_count <= SMALL_MAILDROP;
}

static bool asks_singly(const struct popview_drop *drop, bool haste)
{
    return drop_is_pop2(drop) ||
           (!survey_is_small(drop) && !drop->session.survey.singly_refused &&
            drop->lore.uidl != POPVIEW_UNSUPPORTED && (haste || drop_pipelines(drop)));
}

static void ask_whole(struct popview_drop *drop)
{
    if (drop->session.survey.whole_asked)
        return;
    drop->session.survey.whole_asked = true;
    command_add_plain(drop, COMMAND_LIST, 0);
    command_add_plain(drop, COMMAND_UIDL, 0);
}

void survey_ask(struct popview_drop *drop, uint32_t number, bool haste)
{
    struct slot *slot = &drop->table.slots[number];

    if (slot->flags & SLOT_IDENTIFIED || drop->session.survey.whole_asked)
        return;
    if (!asks_singly(drop, haste)) {
        ask_whole(drop);
    } else if (!(slot->flags & SLOT_IDENTITY_ASKED)) {
        slot->flags |= SLOT_IDENTITY_ASKED;
        command_add_plain(drop, COMMAND_LIST, number);
        if (!drop_is_pop2(drop))
            command_add_plain(drop, COMMAND_UIDL, number);
    }
}

/* Takes what follows the number in a line of LIST or UIDL. */
static void take_fact(struct popview_drop *drop, enum command_kind kind, uint32_t number,
                      struct slice fact)
{
    struct slot *slot = &drop->table.slots[number];
    uint64_t size;

    if (kind == COMMAND_UIDL) {
        drop->lore.uidl = POPVIEW_SUPPORTED;
        slice_trim(&fact);
        reconcile_identity(drop, number, fact);
    } else if (!(slot->flags & SLOT_IDENTIFIED)) {
        slot->size = slice_take_number(&fact, &size) ? table_fit_size(size) : SIZE_UNKNOWN;
        slot->flags |= SLOT_SIZED;
    }
}

static void take_single(struct popview_drop *drop, const struct command *command,
                        const struct reply *reply)
{
    struct slice text = reply->text;
    uint64_t echo = 0;

    /* The message may be gone, or the server may know the command only without a number. */
    if (reply->part == REPLY_REFUSED) {
        drop->session.survey.singly_refused = true;
        span_add(&drop->session.to_identify, command->number);
    } else if (!slice_take_number(&text, &echo) || echo != command->number) {
        drop->session.pipeline.lost_step = true;
        drop_fail(drop, POPVIEW_ERROR_PROTOCOL, &reply->status,
                  _("The server's replies are out of step with the commands."));
    } else if (command->kind == COMMAND_LIST ||
               drop->table.slots[command->number].flags & SLOT_SIZED) {
        take_fact(drop, command->kind, command->number, text);
    }
}

static void take_pop2_size(struct popview_drop *drop, uint32_t number, const struct reply *reply)
{
    if (reply->part == REPLY_ACCEPTED)
        take_fact(drop, COMMAND_LIST, number, reply->text);
    reconcile_identity(drop, number, no_uid);
    popview_id id = reconcile_without_headers(drop, number);
    if (reply->part == REPLY_REFUSED && id != POPVIEW_NO_ID)
        marks_refuse(drop, id, reply->text);
}

static void take_line(struct popview_drop *drop, enum command_kind kind, struct slice line)
{
    uint64_t number;

    if (++drop->session.pipeline.reply_size > (uint64_t)drop->table.slot_count + SURPLUS_LINES)
        drop_fail(drop, POPVIEW_ERROR_LIMIT, NULL,
                  _("The server lists far more messages than it said it has."));
    else if (slice_take_number(&line, &number) && number >= 1 && number <= drop->table.slot_count)
        take_fact(drop, kind, (uint32_t)number, line);
}

/* Asking for each message that STAT has made up could take hours. */
static void check_claimed_count(struct popview_drop *drop)
{
    uint32_t unlisted = 0;

    for (uint32_t number = 1; number <= drop->table.slot_count; number++)
        unlisted += !(drop->table.slots[number].flags & (SLOT_SIZED | SLOT_IDENTIFIED));
    if (unlisted > SURPLUS_LINES)
        drop_fail(drop, POPVIEW_ERROR_LIMIT, NULL,
                  _("The server lists far fewer messages than it said it has."));
}

static void do_without_uids(struct popview_drop *drop)
{
    for (uint32_t number = drop->table.slot_count; number > 0 && !drop_failed(drop); number--)
        reconcile_identity(drop, number, no_uid);
}

static void take_whole_refusal(struct popview_drop *drop, enum command_kind kind,
                               struct slice words)
{
    bool had_uids = drop->lore.uidl == POPVIEW_SUPPORTED && buffer_length(&drop->table.uids) > 0;
    unsigned *refusals =
        kind == COMMAND_UIDL ? &drop->lore.uidl_refusals : &drop->lore.list_refusals;

    /* Believing it costs what is known of the messages, so the server gets another chance. */
    if ((had_uids || pop3_response_code(words) == POPVIEW_ERROR_TEMPORARY) &&
        (*refusals)++ < LISTING_RETRIES)
        drop_fail(drop, POPVIEW_ERROR_TEMPORARY, &words,
                  _("The server will not list its messages just now. Try again later."));
    else if (kind == COMMAND_UIDL)
        command_add_plain(drop, COMMAND_LAST, 0);
}

/* Any reply shows that the refusal of UIDL was not just the server's way of hanging up. */
static void take_last(struct popview_drop *drop, const struct reply *reply)
{
    struct slice text = reply->text;
    uint64_t last;

    if (reply->part == REPLY_ACCEPTED && slice_take_number(&text, &last) &&
        last <= drop->table.slot_count)
        drop->session.survey.accessed = (uint32_t)last;
    drop->lore.uidl = POPVIEW_UNSUPPORTED;
    do_without_uids(drop);
}

void survey_reply(struct popview_drop *drop, const struct command *command,
                  const struct reply *reply)
{
    if (drop_is_pop2(drop)) {
        take_pop2_size(drop, command->number, reply);
    } else if (command->kind == COMMAND_LAST) {
        take_last(drop, reply);
    } else if (command->number > 0) {
        take_single(drop, command, reply);
    } else if (reply->part == REPLY_LINE) {
        take_line(drop, command->kind, reply->text);
    } else if (reply->part == REPLY_REFUSED) {
        take_whole_refusal(drop, command->kind, reply->text);
    } else if (reply->part == REPLY_END && command->kind == COMMAND_LIST) {
        drop->lore.list_refusals = 0;
        check_claimed_count(drop);
    } else if (reply->part == REPLY_END) {
        drop->lore.uidl_refusals = 0;
        do_without_uids(drop);
    }
}
