#include "drop/blame.h"

#include "base/clock.h"
#include "drop/command.h"
#include "drop/heads.h"

enum {
    STALL_MS = 3000,
    STALL_ROUND_TRIPS = 8,
    PIPELINING_STRIKES = 2,
    /* So many round trips take several times as long as another stall would. */
    COMMANDS_WORTH_A_RETRIAL = 256,
    OFFER_STRIKES = 2,
    MESSAGE_STRIKES = 3
};

/* The command ahead was answered, and this one's reply has not begun. */
static bool awaits_overlapping(const struct popview_drop *drop)
{
    return command_current(drop).overlaps && !drop->session.pipeline.in_reply;
}

int64_t blame_stall_deadline(const struct popview_drop *drop)
{
    if (drop->lore.pipelining_proven || !awaits_overlapping(drop) ||
        command_current(drop).kind == COMMAND_BODY)
        return CLOCK_NEVER;
    return drop->session.pipeline.heard_at + STALL_MS + STALL_ROUND_TRIPS * drop->window.round_trip;
}

/* Headers may have gone to the wrong rows. Fetching them again replaces those that did. */
void blame_lost_step(struct popview_drop *drop)
{
    for (popview_id id = 0; drop->session.pipeline.lost_step && id < drop->table.count; id++)
        if (table_has(&drop->table, id, MESSAGE_SEEN))
            table_change(&drop->table, id, 0, POPVIEW_LISTED);
}

bool blame_offer(struct popview_drop *drop)
{
    const struct session *session = &drop->session;
    struct lore *lore = &drop->lore;
    bool just_asked =
        session->login.step == LOGIN_CHOOSE || command_current(drop).kind == COMMAND_USER;

    if (session->phase != PHASE_LOGIN || lore->offer_known || drop_is_pop2(drop))
        return false;
    if (lore->offer_avoided) {
        lore->offer_avoided = false;
        lore->offer_strikes = 0;
        return false;
    }
    if (session->fault.kind != POPVIEW_ERROR_CLOSED || !just_asked)
        return false;
    lore->offer_avoided = ++lore->offer_strikes >= OFFER_STRIKES;
    return true;
}

bool blame_pipelining(struct popview_drop *drop)
{
    const struct session *session = &drop->session;
    struct lore *lore = &drop->lore;
    enum popview_error_kind kind = session->fault.kind;
    bool garbled = kind == POPVIEW_ERROR_PROTOCOL;
    bool silent = kind == POPVIEW_ERROR_TIMEOUT;

    if (!session->pipeline.overlapped || !(garbled || silent || kind == POPVIEW_ERROR_CLOSED))
        return false;
    if (session->phase == PHASE_LOGIN) {
        server_note(drop->server, "the next login goes step by step");
        lore->chaining_avoided = true;
        return true;
    }

    /* A bad link also stalls, so once pipelining has worked it takes more, and is not for good. */
    bool certain = garbled || (silent && !lore->pipelining_proven && awaits_overlapping(drop));
    bool suspicious = (silent || !lore->pipelining_proven) && !session->pipeline.in_reply;
    if (!certain && !(suspicious && ++lore->pipelining_strikes >= PIPELINING_STRIKES))
        return false;
    server_note(drop->server, "pipelining seems broken");
    lore->pipelining_avoided = true;
    lore->pipelining_broken |= certain;
    lore->pipelining_final |= garbled;
    drop->session.pipeline.lost_step |= certain && silent;
    return true;
}

/* The server is known to be awake, nobody waits for it, and a reconnect would undo nothing. */
static bool can_afford_a_stall(const struct popview_drop *drop)
{
    return drop->session.survey.whole_asked && command_none_pending(drop) &&
           drop->table.tally.wanted == 0 && !drop->transfers.urgent.first &&
           drop->session.mirror.acknowledged == 0;
}

void blame_review_pipelining(struct popview_drop *drop)
{
    const struct tally *tally = &drop->table.tally;
    struct lore *lore = &drop->lore;

    if (!lore->pipelining_avoided || lore->pipelining_final || !can_afford_a_stall(drop) ||
        tally->live - tally->settled + tally->marked < COMMANDS_WORTH_A_RETRIAL)
        return;
    server_note(drop->server, "trying pipelining again");
    lore->pipelining_avoided = lore->pipelining_proven = false;
    lore->pipelining_final = true;
    lore->overlaps_answered = 0;
}

bool blame_message(struct popview_drop *drop)
{
    struct command command = command_current(drop);
    enum popview_error_kind kind = drop->session.fault.kind;
    struct lore *lore = &drop->lore;

    if ((command.kind != COMMAND_HEADERS && command.kind != COMMAND_PREVIEW) ||
        kind == POPVIEW_ERROR_MEMORY)
        return false;
    popview_id id = table_id_at(&drop->table, command.number);
    if (id == POPVIEW_NO_ID)
        return false;
    if (kind != POPVIEW_ERROR_CLOSED && heads_salvage(drop, &command))
        return true;

    lore->suspect_strikes = lore->suspect == id ? lore->suspect_strikes + 1 : 1;
    lore->suspect = id;
    if (lore->suspect_strikes < MESSAGE_STRIKES &&
        !(kind == POPVIEW_ERROR_LIMIT && drop->session.pipeline.in_reply))
        return false;
    lore->suspect_strikes = 0;
    table_change(&drop->table, id, POPVIEW_REFUSED | MESSAGE_BROKEN, MESSAGE_WANTED);
    drop_emit_id(drop, POPVIEW_EVENT_MESSAGE, id);
    return true;
}
