#include "drop/reconcile.h"

#include "drop/marks.h"
#include "drop/settle.h"

#include <string.h>

enum {
    /* The most that a server's own header fields may change the size of a message. */
    BOOKKEEPING_LIMIT = 512,
    GUESSES = 6,
    OF_ONE_LOGIN = POPVIEW_CONFIRMED | POPVIEW_ACCESSED | MESSAGE_BORN | MESSAGE_SEEN |
                   MESSAGE_PINNED | MESSAGE_CONTESTED
};

/* Nothing was ever known of it but a number, so it can stand for whatever has that number now. */
static bool is_blank(const struct message *message)
{
    return !message->uid_offset && !message->digest &&
           !(message->flags & (POPVIEW_GONE | POPVIEW_CONFIRMED | POPVIEW_MARKED | POPVIEW_LISTED |
                               POPVIEW_IN_DOUBT | MESSAGE_EXPOSED));
}

static bool sizes_agree(uint32_t one, uint32_t other, size_t slack)
{
    return one == SIZE_UNKNOWN || other == SIZE_UNKNOWN ||
           (one > other ? one - other : other - one) <= slack;
}

static void bind(struct popview_drop *drop, uint32_t number, popview_id id, uint32_t flags)
{
    struct table *table = &drop->table;
    struct survey *survey = &drop->session.survey;
    struct slot *slot = &table->slots[number];
    struct message *message = &table->messages[id];

    if (slot->flags & SLOT_DOUBTFUL)
        survey->doubtful--;
    slot->flags = (slot->flags & ~(uint32_t)SLOT_DOUBTFUL) | SLOT_BOUND;
    slot->id = id;
    message->number = number;
    if (message->former_number)
        survey->shift = (int64_t)number - message->former_number;
    if (!(flags & MESSAGE_BORN) && (message->size == SIZE_UNKNOWN || slot->size == SIZE_UNKNOWN))
        flags |= MESSAGE_UNSIZED;
    table_set_size(table, id, slot->size);
    table_change(table, id, POPVIEW_CONFIRMED | flags, 0);
    if (!(message->flags & MESSAGE_SETTLED))
        span_add(&drop->session.to_list, number);
    marks_revisit(drop, id);
}

/* like has the number's UID, or is POPVIEW_NO_ID if there is none. */
static void doubt(struct popview_drop *drop, uint32_t number, popview_id like)
{
    struct slot *slot = &drop->table.slots[number];

    slot->flags = (slot->flags & ~(uint32_t)SLOT_BOUND) | SLOT_DOUBTFUL;
    slot->id = like;
    drop->session.survey.doubtful++;
    span_add(&drop->session.to_list, number);
}

static void unbind(struct popview_drop *drop, popview_id id)
{
    struct message *message = &drop->table.messages[id];

    if (drop->table.slots[message->number].flags & SLOT_DELETED)
        drop->session.mirror.reset_due = true;
    doubt(drop, message->number, id);
    message->number = 0;
    table_change(&drop->table, id, MESSAGE_CONTESTED, POPVIEW_CONFIRMED | MESSAGE_PINNED);
}

static popview_id bind_new(struct popview_drop *drop, uint32_t number)
{
    struct table *table = &drop->table;
    popview_id id = table->slots[number].id;

    if (id == POPVIEW_NO_ID || !is_blank(&table->messages[id]))
        id = table_add(table);
    if (id == POPVIEW_NO_ID) {
        drop_fail_memory(drop);
        return id;
    }
    table->messages[id].former_number = 0;
    bind(drop, number, id, MESSAGE_BORN);
    if (table_has(table, id, MESSAGE_UNPLACED))
        drop->order_changed = true;
    return id;
}

/* True if that makes it ambiguous for the first time. */
static bool share_uid(struct table *table, popview_id id, bool identical)
{
    bool news = (identical || table_has(table, id, MESSAGE_UNSIZED)) &&
                !table_has(table, id, POPVIEW_AMBIGUOUS);

    table_change(table, id, MESSAGE_SHARED | (news ? POPVIEW_AMBIGUOUS : 0), 0);
    return news;
}

/* Notes who else in this login has the message's UID, and who is just like it. */
static void compare_with_alike(struct popview_drop *drop, popview_id id)
{
    struct table *table = &drop->table;
    const struct message *message = &table->messages[id];
    struct alike alike;

    if (!message->uid_offset)
        return;
    table_find(table, table_uid(table, id), 0, &alike);
    if (alike.more)
        table_change(table, id, MESSAGE_SHARED | POPVIEW_AMBIGUOUS, 0);
    for (size_t i = 0; i < alike.count; i++) {
        const struct message *other = &table->messages[alike.ids[i]];
        bool same_size = sizes_agree(other->size, message->size, 0);
        if (other == message || ((other->flags ^ message->flags) & POPVIEW_CONFIRMED && !same_size))
            continue;
        bool same = same_size && message->digest && other->digest == message->digest;
        share_uid(table, id, same);
        if (share_uid(table, alike.ids[i], same))
            drop_emit_id(drop, POPVIEW_EVENT_MESSAGE, alike.ids[i]);
    }
}

static void give_uid(struct popview_drop *drop, popview_id id, struct slice uid)
{
    if (!table_set_uid(&drop->table, id, uid)) {
        drop_fail_memory(drop);
    } else if (uid.length > 0) {
        table_index(&drop->table, id);
        compare_with_alike(drop, id);
    }
}

/* Forgets what held for the last login only. True if the message can be looked for. */
static bool carry_over(struct popview_drop *drop, popview_id id)
{
    struct table *table = &drop->table;
    const struct message *message = &table->messages[id];

    if (!message->uid_offset) {
        table_change(table, id, 0, POPVIEW_IN_DOUBT);
        marks_drop_unproved(drop, id);
        if (is_blank(message))
            return false;
        if (!message->digest || message->size == SIZE_UNKNOWN ||
            drop->lore.uidl != POPVIEW_UNSUPPORTED || !drop_may_have_top(drop)) {
            marks_retire(drop, id, false);
            return false;
        }
    }
    table_index(table, id);
    compare_with_alike(drop, id);
    return true;
}

static void forget_numbers(struct popview_drop *drop)
{
    struct table *table = &drop->table;

    for (size_t i = 0; i < table->order_count; i++) {
        popview_id id = table->order[i];
        uint32_t lapsed = table_has(table, id, MESSAGE_BROKEN) ? 0 : POPVIEW_REFUSED;
        table->messages[id].number = 0;
        table->messages[id].former_number = (uint32_t)i + 1;
        table_change(table, id, 0, OF_ONE_LOGIN | lapsed);
    }
}

void reconcile_begin(struct popview_drop *drop, uint32_t count)
{
    struct table *table = &drop->table;
    struct survey *survey = &drop->session.survey;

    if (drop->order_changed)
        drop_publish_order(drop);
    if (drop_failed(drop) || !table_renumber(table, count)) {
        drop_fail_memory(drop);
        return;
    }
    forget_numbers(drop);
    drop->synchronized = false;
    drop->session.phase = PHASE_ONLINE;
    drop->session.to_identify = span_all(drop);
    survey->unidentified = count;
    for (size_t i = 0; i < table->order_count; i++)
        survey->searching |= carry_over(drop, table->order[i]);

    if (!survey->searching) {
        for (uint32_t number = 1; number <= count && !drop_failed(drop); number++)
            bind_new(drop, number);
        if (!drop_failed(drop))
            settle_leftovers(drop);
    }
}

/* What the known messages with some UID make of one more number with it. */
struct claims {
    popview_id claimant; /* an unconfirmed one of the same size */
    bool contested;
};

static struct claims weigh_claims(struct popview_drop *drop, const struct alike *alike,
                                  uint32_t size)
{
    struct claims claims = {POPVIEW_NO_ID, false};

    for (size_t i = 0; i < alike->count; i++) {
        popview_id id = alike->ids[i];
        const struct message *message = &drop->table.messages[id];
        bool confirmed = message->flags & POPVIEW_CONFIRMED;

        if (!sizes_agree(message->size, size, 0)) {
            claims.contested |= alike->count == 1 && !confirmed && message->digest &&
                                sizes_agree(message->size, size, BOOKKEEPING_LIMIT);
        } else if (confirmed) {
            claims.contested = true;
            if (drop_may_have_top(drop) && !(message->flags & (MESSAGE_BORN | MESSAGE_SEEN))) {
                unbind(drop, id);
                drop_emit_id(drop, POPVIEW_EVENT_MESSAGE, id);
            }
        } else {
            claims.contested |=
                claims.claimant != POPVIEW_NO_ID || message->flags & MESSAGE_CONTESTED;
            claims.claimant = id;
        }
    }
    return claims;
}

/* POPVIEW_NO_ID if the number is left doubtful. */
static popview_id search(struct popview_drop *drop, uint32_t number, struct slice uid)
{
    struct alike alike;

    if (uid.length == 0) {
        doubt(drop, number, POPVIEW_NO_ID);
        return POPVIEW_NO_ID;
    }
    table_find(&drop->table, uid, 0, &alike);
    struct claims claims = weigh_claims(drop, &alike, drop->table.slots[number].size);
    if (claims.contested) {
        doubt(drop, number, alike.ids[0]);
        return POPVIEW_NO_ID;
    }
    if (claims.claimant != POPVIEW_NO_ID) {
        bind(drop, number, claims.claimant, 0);
        if (alike.count > 1)
            compare_with_alike(drop, claims.claimant);
        return claims.claimant;
    }
    popview_id id = bind_new(drop, number);
    if (id != POPVIEW_NO_ID)
        give_uid(drop, id, uid);
    return id;
}

void reconcile_identity(struct popview_drop *drop, uint32_t number, struct slice uid)
{
    struct table *table = &drop->table;
    struct slot *slot = &table->slots[number];
    popview_id id = table_id_at(table, number);
    char room[UID_LIMIT];

    if (slot->flags & SLOT_IDENTIFIED)
        return;
    slot->flags |= SLOT_IDENTIFIED;
    drop->session.survey.unidentified--;
    drop->session.survey.uids_missing |= uid.length == 0;
    uid = table_fit_uid(uid, room);
    if (id == POPVIEW_NO_ID) {
        id = search(drop, number, uid);
    } else {
        table_set_size(table, id, slot->size);
        give_uid(drop, id, uid);
        marks_revisit(drop, id);
    }
    if (id != POPVIEW_NO_ID)
        drop_emit_id(drop, POPVIEW_EVENT_MESSAGE, id);
}

static popview_id find_by_headers(const struct popview_drop *drop, struct slice uid, uint32_t size,
                                  const struct header_digest *digest)
{
    struct alike alike;

    table_find(&drop->table, uid, digest->value, &alike);
    size_t slack = alike.count == 1 ? digest->bookkeeping : 0;
    for (size_t i = 0; i < alike.count; i++) {
        const struct message *message = &drop->table.messages[alike.ids[i]];
        if (!(message->flags & POPVIEW_CONFIRMED) && message->digest == digest->value &&
            sizes_agree(message->size, size, slack))
            return alike.ids[i];
    }
    return POPVIEW_NO_ID;
}

/* Binds a doubtful number. digest is NULL if the headers cannot be had. */
static popview_id decide(struct popview_drop *drop, uint32_t number,
                         const struct header_digest *digest)
{
    const struct slot *slot = &drop->table.slots[number];
    char room[UID_LIMIT];
    struct slice uid = {room, 0};

    if (slot->id != POPVIEW_NO_ID) {
        struct slice shared = table_uid(&drop->table, slot->id);
        memcpy(room, shared.data, shared.length);
        uid.length = shared.length;
    }
    popview_id id = digest ? find_by_headers(drop, uid, slot->size, digest) : POPVIEW_NO_ID;
    if (id != POPVIEW_NO_ID) {
        bind(drop, number, id, MESSAGE_SEEN);
        compare_with_alike(drop, id);
    } else {
        id = bind_new(drop, number);
        if (id == POPVIEW_NO_ID)
            return id;
        drop->table.messages[id].digest = digest ? digest->value : 0;
        give_uid(drop, id, uid);
    }
    drop_emit_id(drop, POPVIEW_EVENT_MESSAGE, id);
    return id;
}

static void adopt_digest(struct popview_drop *drop, popview_id id, uint64_t digest)
{
    struct message *message = &drop->table.messages[id];

    /* The number may yet turn out to be a twin's, whose headers must not vouch for the mark. */
    if (message->flags & POPVIEW_MARKED && !(message->flags & MESSAGE_BORN) && !drop->synchronized)
        return;
    message->digest = digest;
    if (message->flags & MESSAGE_SHARED)
        compare_with_alike(drop, id);
}

popview_id reconcile_headers(struct popview_drop *drop, uint32_t number,
                             const struct header_digest *digest)
{
    struct table *table = &drop->table;
    popview_id id = table_id_at(table, number);

    if (id == POPVIEW_NO_ID)
        return decide(drop, number, digest);
    if (table->messages[id].digest == 0) {
        adopt_digest(drop, id, digest->value);
    } else if (table->messages[id].digest != digest->value) {
        if (!table_has(table, id, MESSAGE_BORN | MESSAGE_SEEN)) {
            unbind(drop, id);
            if (drop->synchronized)
                marks_retire(drop, id, false);
            return decide(drop, number, digest);
        }
        /* Within a connection the number is proof, but headers that vary prove nothing later. */
        table_change(table, id, POPVIEW_AMBIGUOUS, 0);
    }
    return id;
}

popview_id reconcile_without_headers(struct popview_drop *drop, uint32_t number)
{
    popview_id id = table_id_at(&drop->table, number);

    return id == POPVIEW_NO_ID ? decide(drop, number, NULL) : id;
}

/* Each wrong guess that hit a known message tells how far the numbers have shifted there. */
uint32_t reconcile_guess(const struct popview_drop *drop, popview_id id)
{
    const struct table *table = &drop->table;
    int64_t former = table->messages[id].former_number;
    int64_t guess = former + drop->session.survey.shift;

    for (int tries = 0; tries < GUESSES && table->slot_count > 0; tries++) {
        uint32_t number = guess < 1                   ? 1
                          : guess > table->slot_count ? table->slot_count
                                                      : (uint32_t)guess;
        popview_id found = table_id_at(table, number);
        if (found == POPVIEW_NO_ID)
            return number;
        if (table->messages[found].former_number == 0)
            break;
        guess = number + former - table->messages[found].former_number;
    }
    return 0;
}
