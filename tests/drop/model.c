#include "drop/model.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct model model;

unsigned model_random(unsigned bound)
{
    uint64_t z = model.random += UINT64_C(0x9e3779b97f4a7c15);

    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return (unsigned)((z ^ (z >> 31)) % bound);
}

void model_require(bool condition, const char *rule)
{
    if (!condition)
        fail_msg("seed %" PRIu64 ": %s", model.seed, rule);
}

struct row *model_row(popview_id id)
{
    model_require(id < MODEL_IDS, "ids are made without end");
    while (model.row_count <= id)
        model.rows[model.row_count++] = (struct row){0};
    return &model.rows[id];
}

static unsigned serial_of(popview_id id)
{
    uint32_t number = popview_drop_number(rig.drop, id);

    return number ? world.numbered[number] : 0;
}

/* Whether a client could take one for the other, however careful it is. */
static bool look_alike(const struct row *row, const struct mail *mail)
{
    const struct mail *meant = &world.mails[row->serial];
    bool same_listing =
        (meant->body_lines == mail->body_lines || model.list_refused) &&
        (strcmp(meant->uid, mail->uid) == 0 || rig_status()->uidl == POPVIEW_UNSUPPORTED);

    return same_listing && (meant->variant == mail->variant || row->unchecked);
}

static bool is_listed(unsigned serial)
{
    for (unsigned number = 1; number <= world.number_count; number++)
        if (world.numbered[number] == serial)
            return true;
    return false;
}

static bool may_delete(popview_id id, const struct mail *mail)
{
    const struct row *row = model_row(id);

    if (!row->confirmed || !row->marked)
        return false;
    if (row->serial == mail->serial)
        return true;
    /* Of identical twins, a mark within one connection means the one with that number. */
    if (row->marked_at_login == world.logins && serial_of(id) == mail->serial)
        return look_alike(row, mail);
    return !world.quirks.no_uidl && !is_listed(row->serial) && look_alike(row, mail);
}

void model_on_removal(const struct mail *mail)
{
    bool allowed = false;

    model_require(mail->deleted || world.quirks.deletes_at_once,
                  "rule 4: reading deleted a message");
    model_require(model.committing, "rule 2: a message was deleted without a commit");
    for (popview_id id = 0; id < model.row_count; id++)
        allowed |= may_delete(id, mail);
    model_require(allowed, "rules 1 to 3: a message was deleted that was not confirmed");
    model.removed++;
}

bool model_on_command(const char *line)
{
    if (strcmp(line, "RSET") == 0)
        model_require(world_standing_deletions() > 0, "rule 2: RSET with no DELE standing");
    if (strncmp(line, "DELE ", 5) == 0) {
        const struct mail *mail = &world.mails[world.numbered[strtoul(line + 5, NULL, 10)]];
        model_require(mail->uid_told || rig_status()->uidl == POPVIEW_UNSUPPORTED,
                      "rule 3: DELE before UIDL");
    }
    /* Nobody can heed an EXPIRE 0 that is kept from them, or go on without a login. */
    bool refused = !strchr("CAP", *line) && strncmp(line, "USER", 4) != 0 &&
                   model_random(1000) < model.refusals_in_1000;
    model.reset_refused |= refused && strcmp(line, "RSET") == 0;
    model.list_refused |= refused && strcmp(line, "LIST") == 0;
    return refused;
}

/* A row that shows nothing yet stands for whatever has its number. */
static void follow_number(popview_id id)
{
    struct row *row = model_row(id);

    if (!row->shown && !row->marked && serial_of(id))
        row->serial = serial_of(id);
}

static void follow_numbers(bool new_login)
{
    size_t count;
    const popview_id *order = popview_drop_order(rig.drop, &count);

    for (size_t i = 0; i < count; i++) {
        follow_number(order[i]);
        if (new_login && !(popview_drop_flags(rig.drop, order[i]) & POPVIEW_CONFIRMED) &&
            popview_drop_identity(rig.drop, order[i]).digest == 0)
            model_row(order[i])->unchecked = true;
    }
}

static void note_lack_of_top(void)
{
    for (popview_id id = 0; rig_status()->top == POPVIEW_UNSUPPORTED && id < model.row_count; id++)
        model.rows[id].unchecked = true;
}

static void see(popview_id id, unsigned serial)
{
    struct row *row = model_row(id);

    model_require(!row->shown || row->serial == serial || look_alike(row, &world.mails[serial]),
                  "a row showed another message");
    if (!row->marked || !row->serial) {
        row->serial = serial;
        row->shown = true;
    }
}

static void take_head(const struct popview_event *event)
{
    size_t length;
    const char *text = world_text(&world.mails[serial_of(event->id)], &length);

    model_require(event->length <= length && memcmp(text, event->data, event->length) == 0,
                  "the headers are not those of the message's number");
    see(event->id, serial_of(event->id));
}

static void take_body_begin(const struct popview_event *event)
{
    struct opening *opening = event->tag;

    opening->serial = serial_of(event->id);
    opening->received = 0;
    opening->damaged = false;
}

static void take_body_data(const struct popview_event *event)
{
    struct opening *opening = event->tag;
    size_t length;
    const char *text = world_text(&world.mails[opening->serial], &length);

    opening->damaged |= opening->received + event->length > length ||
                        memcmp(text + opening->received, event->data, event->length) != 0;
    opening->received += event->length;
}

static void take_body_end(const struct popview_event *event)
{
    struct opening *opening = event->tag;
    size_t length;

    model_require(opening->open && opening->id == event->id, "a transfer ended twice");
    opening->open = false;
    if (event->error)
        return;
    world_text(&world.mails[opening->serial], &length);
    model_require(length == opening->received && !opening->damaged,
                  "a damaged message was called whole");
    see(event->id, opening->serial);
}

static void take_gone(popview_id id)
{
    struct row *row = model_row(id);
    bool twin_went = false;

    for (unsigned serial = 1; row->marked && serial <= world.mail_count; serial++)
        twin_went |= !world.mails[serial].present && row->confirmed &&
                     world.mails[serial].deleted && look_alike(row, &world.mails[serial]);
    model_require(!row->marked || !world.mails[row->serial].present || twin_went,
                  "rule 5: a message was called deleted and is not");
    row->marked = false;
}

static void take_committed(const struct popview_event *event)
{
    model_require(model.committing, "a commit ended twice");
    model_require(event->count <= model.removed, "rule 5: more were called deleted than are");
    model_require(event->count == model.removed || event->in_doubt || world.quirks.deletes_at_once,
                  "rule 5: messages were deleted and nobody was told");
    for (popview_id id = 0; id < model.row_count; id++) {
        model_require(event->error || !model.rows[id].marked, "a commit succeeded and left a mark");
        model.rows[id].confirmed = false;
    }
    model.committing = false;
}

void model_on_event(void *context, const struct popview_event *event)
{
    bool online = rig_status()->state == POPVIEW_STATE_ONLINE;

    (void)context;
    if (model.verbose && event->kind >= POPVIEW_EVENT_MESSAGE)
        print_message("  event %d for id %u, flags %#x, number %u; taken for serial %u, is %u\n",
                      event->kind, event->id, popview_drop_flags(rig.drop, event->id),
                      popview_drop_number(rig.drop, event->id), model_row(event->id)->serial,
                      serial_of(event->id));
    note_lack_of_top();
    if (online && (event->kind == POPVIEW_EVENT_STATE || event->kind == POPVIEW_EVENT_ORDER))
        follow_numbers(event->kind == POPVIEW_EVENT_STATE);
    else if (online && event->kind == POPVIEW_EVENT_MESSAGE)
        follow_number(event->id);
    else if (event->kind == POPVIEW_EVENT_HEADERS || event->kind == POPVIEW_EVENT_PREVIEW)
        take_head(event);
    else if (event->kind == POPVIEW_EVENT_BODY_BEGIN)
        take_body_begin(event);
    else if (event->kind == POPVIEW_EVENT_BODY_DATA)
        take_body_data(event);
    else if (event->kind == POPVIEW_EVENT_BODY_END)
        take_body_end(event);
    else if (event->kind == POPVIEW_EVENT_MARK_DROPPED)
        model_row(event->id)->marked = false;
    else if (event->kind == POPVIEW_EVENT_GONE)
        take_gone(event->id);
    else if (event->kind == POPVIEW_EVENT_COMMITTED)
        take_committed(event);
}

void model_check_marks(void)
{
    size_t marked = 0;

    for (popview_id id = 0; id < model.row_count; id++) {
        bool flagged = popview_drop_flags(rig.drop, id) & POPVIEW_MARKED;
        model_require(flagged == model.rows[id].marked, "a mark changed and nobody was told");
        marked += flagged;
    }
    model_require(marked == rig_status()->marked_count, "the count of marks is wrong");
}

void model_check_at_rest(bool deferring)
{
    size_t count;
    const popview_id *order = popview_drop_order(rig.drop, &count);

    model_require(!model.committing, "a commit never ended");
    for (unsigned i = 0; i < model.opening_count; i++)
        model_require(!model.openings[i].open, "a transfer never ended");
    model_require(!rig_status()->listing, "the listing never ended");
    model_require(count == world.number_count && count == rig_status()->count,
                  "the rows are not the server's messages");
    for (size_t i = 0; i < count; i++)
        model_require(popview_drop_number(rig.drop, order[i]) == i + 1, "the order is wrong");
    model_check_mirror(deferring);
}

void model_check_mirror(bool deferring)
{
    size_t count;
    const popview_id *order = popview_drop_order(rig.drop, &count);

    for (size_t i = 0; i < count; i++) {
        const struct mail *mail = &world.mails[serial_of(order[i])];
        model_require(mail->deleted == (model_row(order[i])->marked && !deferring) ||
                          (model.reset_refused && !mail->deleted),
                      "rule 1: the DELEs do not mirror the marks");
    }
}
