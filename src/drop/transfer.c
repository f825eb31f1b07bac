#include "drop/transfer.h"

#include "base/i18n.h"
#include "drop/heads.h"
#include "drop/marks.h"
#include "drop/mirror.h"
#include "drop/reconcile.h"
#include "drop/survey.h"

#include <stdlib.h>

enum {
    ATTEMPTS = 3,
    /* How many transfers that wait for their numbers may be passed over in one turn. */
    LOOK_AHEAD = 256,
    /* What a new login costs, roughly. */
    LOGIN_ROUND_TRIPS = 8,
    LOGIN_MS = 500
};

struct transfer {
    struct transfer *next;
    void *tag;
    popview_id id;
    unsigned flags;
    unsigned attempts;
    uint64_t received; /* counted as LIST counts, with two bytes to a line end */
    bool begun;        /* on this connection */
    bool by_top;
    bool supplies_headers; /* since TOP could not */
    bool cancelled;
    bool reported; /* its end; the rest of the reply is discarded */
};

static void enqueue(struct transfer_queue *queue, struct transfer *transfer)
{
    transfer->next = NULL;
    *(queue->last ? &queue->last->next : &queue->first) = transfer;
    queue->last = transfer;
}

/* Empties front into the start of queue. */
static void prepend(struct transfer_queue *queue, struct transfer_queue *front)
{
    if (!front->first)
        return;
    front->last->next = queue->first;
    *queue = (struct transfer_queue){front->first, queue->last ? queue->last : front->last};
    *front = (struct transfer_queue){0};
}

/* Takes out the one after before, or the first if that is NULL. */
static struct transfer *dequeue(struct transfer_queue *queue, struct transfer *before)
{
    struct transfer **link = before ? &before->next : &queue->first;
    struct transfer *transfer = *link;

    *link = transfer->next;
    if (queue->last == transfer)
        queue->last = before;
    return transfer;
}

static bool is_short(const struct popview_drop *drop, const struct transfer *transfer)
{
    return transfer->received < drop->table.messages[transfer->id].size;
}

static void report(struct popview_drop *drop, struct transfer *transfer, const struct error *error)
{
    struct popview_event event = {
        .kind = POPVIEW_EVENT_BODY_END, .id = transfer->id, .tag = transfer->tag};
    struct popview_error view;
    struct error own;

    if (transfer->reported)
        return;
    transfer->reported = true;
    if (transfer->cancelled) {
        error_set(&own, POPVIEW_ERROR_CANCELLED, _("The transfer was cancelled."));
        error = &own;
    } else if (table_has(&drop->table, transfer->id, POPVIEW_GONE)) {
        error_set(&own, POPVIEW_ERROR_GONE, _("That message is no longer on the server."));
        error = &own;
    } else if (!error && transfer->received == 0) {
        /* So GNU Mailutils sends a file that it cannot open. Such a copy must justify no DELE. */
        error_set(&own, POPVIEW_ERROR_REFUSED,
                  _("The server sent that message without any text. Try again later, and delete it "
                    "if it stays empty."));
        error = &own;
    }
    if (error) {
        view = error_view(error);
        event.error = &view;
    }
    event.maybe_short = !error && transfer->by_top && is_short(drop, transfer) &&
                        drop->table.messages[transfer->id].size != SIZE_UNKNOWN;
    drop->active_at = drop->now;
    drop_emit(drop, event);
}

static void finish(struct popview_drop *drop, struct transfer *transfer, const struct error *error)
{
    report(drop, transfer, error);
    free(transfer);
}

bool transfers_pending(const struct popview_drop *drop)
{
    const struct transfers *transfers = &drop->transfers;

    return transfers->urgent.first || transfers->bulk.first || transfers->asked.first ||
           transfers->received.first;
}

static void sweep_queue(struct popview_drop *drop, struct transfer_queue *queue)
{
    struct transfer *before = NULL;

    for (struct transfer *next; (next = before ? before->next : queue->first);) {
        if (next->cancelled || table_has(&drop->table, next->id, POPVIEW_GONE))
            finish(drop, dequeue(queue, before), NULL);
        else
            before = next;
    }
}

/* The rest of a cancelled reply is waited out, but for no longer than a new login would take. */
static void limit_patience(struct popview_drop *drop, const struct transfer *transfer)
{
    int64_t patience = LOGIN_MS + LOGIN_ROUND_TRIPS * drop->window.round_trip;
    uint32_t size = drop->table.messages[transfer->id].size;
    bool hopeless = drop->window.saturated && size != SIZE_UNKNOWN &&
                    size > transfer->received + window_bytes_in(&drop->window, patience);

    if (drop->session.abandon_at == 0 || hopeless)
        drop->session.abandon_at = drop->now + (hopeless ? 0 : patience);
}

void transfers_sweep(struct popview_drop *drop)
{
    struct transfers *transfers = &drop->transfers;

    if (!transfers->sweep_due)
        return;
    transfers->sweep_due = false;
    sweep_queue(drop, &transfers->urgent);
    sweep_queue(drop, &transfers->bulk);
    for (struct transfer *transfer = transfers->asked.first; transfer; transfer = transfer->next) {
        if (transfer->cancelled && !transfer->reported) {
            report(drop, transfer, NULL);
            limit_patience(drop, transfer);
        }
    }
}

static bool prefers_top(const struct popview_drop *drop, const struct transfer *transfer)
{
    enum popview_read_with choice = drop->options.read_with;

    return drop_may_have_top(drop) && !(transfer->flags & POPVIEW_RETRIEVE_FORCE_RETR) &&
           (choice == POPVIEW_READ_TOP ||
            (choice == POPVIEW_READ_AUTO && drop_may_expire_at_once(drop)));
}

/* RETR flags a message as read, so it waits until the number is known to be the right one. */
static bool prepare(struct popview_drop *drop, const struct transfer *transfer)
{
    const struct message *message = &drop->table.messages[transfer->id];
    uint32_t number = message->number ? message->number : reconcile_guess(drop, transfer->id);
    bool born = message->flags & MESSAGE_BORN;

    if (number == 0)
        return false;
    if (!born || drop_pipelines(drop))
        survey_ask(drop, number, true);
    if (message->number == 0 || !mirror_uncover(drop, number))
        return false;
    if (!drop_may_have_top(drop) || message->flags & (MESSAGE_SEEN | POPVIEW_REFUSED) ||
        (born && drop->lore.top_proven && !(transfer->flags & POPVIEW_RETRIEVE_BULK)))
        return true;
    /* A message that is being saved is worth a digest, and only TOP gives the lasting one. */
    heads_ask(drop, number);
    return born && !prefers_top(drop, transfer);
}

void transfers_schedule(struct popview_drop *drop, bool bulk)
{
    struct transfer_queue *queue = bulk ? &drop->transfers.bulk : &drop->transfers.urgent;
    struct transfer *before = NULL;

    for (unsigned passed = 0; passed < LOOK_AHEAD;) {
        struct transfer *transfer = before ? before->next : queue->first;
        if (!transfer || !(bulk ? command_has_room(drop) : command_can_send(drop)))
            return;
        if (transfer->cancelled || !drop_has_message(drop, transfer->id) ||
            !prepare(drop, transfer)) {
            before = transfer;
            passed++;
            continue;
        }
        enqueue(&drop->transfers.asked, dequeue(queue, before));
        transfer->by_top = prefers_top(drop, transfer);
        transfer->supplies_headers =
            !drop_may_have_top(drop) ||
            !table_has(&drop->table, transfer->id, MESSAGE_BORN | MESSAGE_SEEN);
        command_add(drop, (struct command){.kind = COMMAND_BODY,
                                           .number = drop->table.messages[transfer->id].number,
                                           .by_retr = !transfer->by_top});
    }
}

static void pass_on(struct popview_drop *drop, const struct transfer *transfer,
                    enum popview_event_kind kind, struct slice data)
{
    if (!transfer->cancelled && !transfer->reported)
        drop_emit(drop, (struct popview_event){.kind = kind,
                                               .id = transfer->id,
                                               .tag = transfer->tag,
                                               .data = data.data,
                                               .length = data.length});
}

static void take_data(struct popview_drop *drop, struct transfer *transfer, struct slice data)
{
    transfer->received += data.length;
    for (size_t i = 0; drop->session.pop3.lf_ends_lines && i < data.length; i++)
        transfer->received += data.data[i] == '\n';
    if (transfer->supplies_headers)
        heads_gather(drop, data);
    pass_on(drop, transfer, POPVIEW_EVENT_BODY_DATA, data);
}

static struct transfer *take_answered(struct popview_drop *drop)
{
    struct transfer *transfer = dequeue(&drop->transfers.asked, NULL);

    for (const struct transfer *other = drop->transfers.asked.first;
         other && drop->session.abandon_at; other = other->next)
        if (other->cancelled)
            return transfer;
    drop->session.abandon_at = 0;
    return transfer;
}

static void take_refusal(struct popview_drop *drop, popview_id id, struct slice words)
{
    struct error error;

    if (drop_has_message(drop, id))
        marks_refuse(drop, id, words);
    error_set(&error, POPVIEW_ERROR_REFUSED,
              _("The server refuses to send that message. Another program may have deleted it."));
    error_set_words(&error, words.data, words.length);
    finish(drop, take_answered(drop), &error);
}

void transfers_reply(struct popview_drop *drop, const struct command *command,
                     const struct reply *reply)
{
    struct transfer *transfer = drop->transfers.asked.first;

    if (reply->part == REPLY_REFUSED) {
        take_refusal(drop, transfer->id, reply->text);
    } else if (reply->part == REPLY_ACCEPTED) {
        transfer->begun = true;
        transfer->received = 0;
        buffer_clear(&drop->session.head);
        table_change(&drop->table, transfer->id, MESSAGE_EXPOSED, 0);
        pass_on(drop, transfer, POPVIEW_EVENT_BODY_BEGIN, (struct slice){0});
    } else if (reply->part == REPLY_DATA) {
        take_data(drop, transfer, reply->text);
    } else {
        enqueue(&drop->transfers.received, take_answered(drop));
        drop->session.progressed = true;
        if (transfer->supplies_headers && buffer_length(&drop->session.head) > 0)
            heads_deliver(drop, command);
        if (table_id_at(&drop->table, command->number) != transfer->id && !drop_failed(drop) &&
            drop_has_message(drop, transfer->id))
            marks_retire(drop, transfer->id, false);
    }
}

bool transfers_await_confirmation(const struct popview_drop *drop)
{
    return drop->transfers.received.first != NULL;
}

void transfers_confirm(struct popview_drop *drop, bool in_step)
{
    struct transfer_queue *received = &drop->transfers.received;

    while (received->first && (in_step || drop_is_pop2(drop) || !is_short(drop, received->first)))
        finish(drop, dequeue(received, NULL), NULL);
}

static bool deserves_retry(struct transfer *transfer, const struct error *fault)
{
    bool cut = fault->kind == POPVIEW_ERROR_CLOSED;

    return ++transfer->attempts < ATTEMPTS && (cut || !transfer->begun);
}

void transfers_interrupt(struct popview_drop *drop, const struct error *fault, bool forgiven)
{
    struct transfers *transfers = &drop->transfers;
    bool nothing_followed = drop->session.pipeline.after_text &&
                            transfers->received.first == transfers->received.last &&
                            !line_is_pending(&drop->session.pop3.lines);

    if (fault->kind != POPVIEW_ERROR_PROTOCOL && fault->kind != POPVIEW_ERROR_LIMIT)
        transfers_confirm(drop, nothing_followed);
    prepend(&transfers->asked, &transfers->received);
    struct transfer *first = transfers->asked.first;
    if (first && !forgiven && (first->begun || command_current(drop).kind == COMMAND_BODY) &&
        !deserves_retry(first, fault))
        finish(drop, take_answered(drop), fault);

    /* The others go back to the head of their queues. */
    struct transfer_queue again[2] = {0};
    while (transfers->asked.first) {
        struct transfer *transfer = dequeue(&transfers->asked, NULL);
        transfer->begun = false;
        enqueue(&again[transfer->flags & POPVIEW_RETRIEVE_BULK ? 1 : 0], transfer);
    }
    prepend(&transfers->urgent, &again[0]);
    prepend(&transfers->bulk, &again[1]);
    transfers->sweep_due = true;
}

static void empty(struct popview_drop *drop, const struct error *reason)
{
    struct transfers ending = drop->transfers;
    struct transfer_queue *queues[] = {&ending.received, &ending.asked, &ending.urgent,
                                       &ending.bulk};

    /* Those that the caller starts meanwhile are left for the next turn. */
    drop->transfers = (struct transfers){0};
    for (size_t i = 0; i < sizeof queues / sizeof(struct transfer_queue *); i++) {
        while (queues[i]->first) {
            struct transfer *transfer = dequeue(queues[i], NULL);
            transfer->reported |= !reason;
            finish(drop, transfer, reason);
        }
    }
}

void transfers_fail(struct popview_drop *drop, const struct error *reason)
{
    empty(drop, reason);
}

void transfers_free(struct popview_drop *drop)
{
    empty(drop, NULL);
}

bool popview_drop_retrieve(struct popview_drop *drop, popview_id id, unsigned flags, void *tag)
{
    bool bulk = flags & POPVIEW_RETRIEVE_BULK;

    if (!drop_has_message(drop, id) || drop->close_asked ||
        (drop_is_pop2(drop) && drop->commit.irrevocable))
        return false;
    struct transfer *transfer = malloc(sizeof *transfer);
    if (!transfer)
        return false;
    *transfer = (struct transfer){.tag = tag, .id = id, .flags = flags};
    enqueue(bulk ? &drop->transfers.bulk : &drop->transfers.urgent, transfer);
    drop->wake = drop->stirred = true;
    drop->hurry |= !bulk;
    return true;
}

void popview_drop_cancel(struct popview_drop *drop, const void *tag)
{
    struct transfers *transfers = &drop->transfers;
    struct transfer *firsts[] = {transfers->received.first, transfers->asked.first,
                                 transfers->urgent.first, transfers->bulk.first};

    for (size_t i = 0; i < sizeof firsts / sizeof(struct transfer *); i++)
        for (struct transfer *transfer = firsts[i]; transfer; transfer = transfer->next)
            transfer->cancelled |= transfer->tag == tag;
    transfers->sweep_due = drop->wake = true;
}
