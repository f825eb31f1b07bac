#include "drop/heads.h"

#include "drop/marks.h"
#include "drop/reconcile.h"

enum {
    HEAD_LIMIT = 1024 * 1024,
    /* With fewer messages than this, refusals of them all do not show that TOP is missing. */
    FEWEST_TO_DISPROVE = 3
};

static void ask(struct popview_drop *drop, enum command_kind kind, uint32_t number)
{
    drop->table.slots[number].flags |=
        kind == COMMAND_PREVIEW ? SLOT_PREVIEW_ASKED : SLOT_HEADERS_ASKED;
    command_add(drop, (struct command){
                          .kind = kind, .number = number, .by_retr = !drop_may_have_top(drop)});
}

void heads_ask(struct popview_drop *drop, uint32_t number)
{
    if (!(drop->table.slots[number].flags & (SLOT_HEADERS_ASKED | SLOT_PREVIEW_ASKED)))
        ask(drop, COMMAND_HEADERS, number);
}

void heads_ask_preview(struct popview_drop *drop, uint32_t number)
{
    if (!(drop->table.slots[number].flags & SLOT_PREVIEW_ASKED))
        ask(drop, COMMAND_PREVIEW, number);
}

void heads_gather(struct popview_drop *drop, struct slice data)
{
    size_t room = HEAD_LIMIT - buffer_length(&drop->session.head);

    if (!buffer_append(&drop->session.head, data.data, data.length < room ? data.length : room))
        drop_fail_memory(drop);
}

static struct slice gathered(const struct popview_drop *drop)
{
    return (struct slice){buffer_data(&drop->session.head), buffer_length(&drop->session.head)};
}

void heads_deliver(struct popview_drop *drop, const struct command *command)
{
    struct slice head = gathered(drop);
    struct header_digest digest = digest_headers(head);
    bool preview = command->kind == COMMAND_PREVIEW;
    popview_id id = reconcile_headers(drop, command->number, &digest);

    if (id == POPVIEW_NO_ID)
        return;
    bool listed = table_has(&drop->table, id, POPVIEW_LISTED);
    table_change(&drop->table, id, POPVIEW_LISTED | MESSAGE_SEEN | MESSAGE_EXPOSED,
                 preview ? MESSAGE_WANTED : 0);
    marks_revisit(drop, id);
    drop->session.progressed |= !listed;
    if (preview || !listed)
        drop_emit(drop, (struct popview_event){.kind = preview ? POPVIEW_EVENT_PREVIEW
                                                               : POPVIEW_EVENT_HEADERS,
                                               .id = id,
                                               .data = head.data,
                                               .length = preview ? head.length : digest.length});
}

bool heads_salvage(struct popview_drop *drop, const struct command *command)
{
    if (!drop->session.pipeline.in_reply || !digest_headers(gathered(drop)).complete)
        return false;
    heads_deliver(drop, command);
    return true;
}

/* A first refusal may be of the message or of TOP itself. Other messages will tell. */
static void probe(struct popview_drop *drop, uint32_t refused)
{
    uint32_t count = drop->table.slot_count;
    const uint32_t numbers[] = {1, count / 2 + 1, count};
    struct session *session = &drop->session;

    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        if ((i == 0 || numbers[i] != numbers[i - 1]) &&
            !(drop->table.slots[numbers[i]].flags & SLOT_DELETED)) {
            session->top_probes++;
            command_add_plain(drop, COMMAND_PROBE, numbers[i]);
        }
    }
    if (session->top_probes == 0) {
        session->top_probes++;
        command_add_plain(drop, COMMAND_PROBE, refused);
    }
}

static void end_probe(struct popview_drop *drop)
{
    struct session *session = &drop->session;

    if (--session->top_probes > 0)
        return;
    session->top_trusted = drop->lore.offer.top && drop->table.slot_count < FEWEST_TO_DISPROVE;
    if (!drop->lore.top_proven && !session->top_trusted) {
        server_note(drop->server, "the server has no TOP");
        drop->lore.top = POPVIEW_UNSUPPORTED;
    }
    session->to_list = session->to_mirror = span_all(drop);
    drop->wish_done = 0;
}

static void take_refusal(struct popview_drop *drop, const struct command *command,
                         struct slice words)
{
    if (command->by_retr || drop->lore.top_proven || drop->session.top_trusted) {
        popview_id id = reconcile_without_headers(drop, command->number);
        if (id != POPVIEW_NO_ID)
            marks_refuse(drop, id, words);
    } else if (drop->session.top_probes == 0 && drop_may_have_top(drop)) {
        probe(drop, command->number);
    }
}

void heads_reply(struct popview_drop *drop, const struct command *command,
                 const struct reply *reply)
{
    if (reply->part == REPLY_ACCEPTED) {
        buffer_clear(&drop->session.head);
    } else if (reply->part == REPLY_DATA) {
        heads_gather(drop, reply->text);
    } else if (command->kind == COMMAND_PROBE) {
        end_probe(drop);
    } else {
        drop->table.slots[command->number].flags &=
            ~(uint32_t)(command->kind == COMMAND_PREVIEW ? SLOT_PREVIEW_ASKED : SLOT_HEADERS_ASKED);
        if (reply->part == REPLY_END)
            heads_deliver(drop, command);
        else
            take_refusal(drop, command, reply->text);
    }
}
