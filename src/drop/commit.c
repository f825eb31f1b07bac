#include "drop/commit.h"

#include "base/i18n.h"
#include "drop/marks.h"
#include "drop/mirror.h"
#include "drop/transfer.h"

enum {
    FAULTS_TOLERATED = 3
};

static void announce(struct popview_drop *drop, struct popview_event event,
                     const struct error *error)
{
    struct popview_error view;

    if (error) {
        view = error_view(error);
        event.error = &view;
    }
    event.kind = POPVIEW_EVENT_COMMITTED;
    drop_emit(drop, event);
}

/* Takes up the work that the commit had put aside. */
static void resume(struct popview_drop *drop)
{
    drop->commit = (struct commit){0};
    drop->wake = drop->stirred = true;
    if (drop->session.phase == PHASE_ONLINE) {
        drop->session.to_list = span_all(drop);
        drop->session.mirror.reset_due |= mirror_is_deferred(drop);
    }
}

static void succeed(struct popview_drop *drop, struct popview_event event)
{
    struct error partial;

    event.kept = drop->commit.dropped;
    if (event.kept == 0 && drop->commit.after == POPVIEW_THEN_CLOSE)
        drop->close_asked = true;
    if (event.kept > 0)
        error_set(&partial, POPVIEW_ERROR_REFUSED,
                  P_("%zu marked message was refused by the server, or could not be found again "
                     "for certain.",
                     "%zu marked messages were refused by the server, or could not be found again "
                     "for certain.",
                     event.kept),
                  event.kept);
    resume(drop);
    announce(drop, event, event.kept > 0 ? &partial : NULL);
}

void commit_fail(struct popview_drop *drop, const struct error *reason)
{
    struct popview_event event = {.in_doubt = drop->commit.irrevocable,
                                  .kept = drop->commit.dropped};

    if (!drop->commit.active)
        return;
    resume(drop);
    announce(drop, event, reason);
}

void commit_tidy(struct popview_drop *drop)
{
    struct error withdrawn;

    for (; drop->withdrawn_commits > 0; drop->withdrawn_commits--) {
        error_set(&withdrawn, POPVIEW_ERROR_CANCELLED, _("The commit was cancelled."));
        announce(drop, (struct popview_event){0}, &withdrawn);
    }
    if (drop->commit.active && drop->table.tally.marked == 0)
        succeed(drop, (struct popview_event){0});
}

/* The caller hears of the doubt before QUIT leaves, so that it can outlast a crash. */
static void send_quit(struct popview_drop *drop)
{
    drop->commit.irrevocable = true;
    drop->session.quitting = true;
    for (popview_id id = 0; id < drop->table.count; id++) {
        if (table_has(&drop->table, id, POPVIEW_MARKED)) {
            table_change(&drop->table, id, POPVIEW_IN_DOUBT, 0);
            drop_emit_id(drop, POPVIEW_EVENT_MESSAGE, id);
        }
    }
    command_add_plain(drop, COMMAND_QUIT, 0);
}

void commit_advance(struct popview_drop *drop)
{
    struct error error;

    if (!drop->commit.active || drop->table.tally.marked == 0 || transfers_pending(drop) ||
        drop_failed(drop))
        return;
    if (!drop_is_tainted(drop)) {
        if (mirror_is_exact(drop))
            send_quit(drop);
    } else if (drop->lore.uidl == POPVIEW_UNSUPPORTED) {
        error_set(
            &error, POPVIEW_ERROR_UNSUPPORTED,
            drop_may_have_top(drop)
                ? _("This server may also delete whatever was read with RETR, and it has no UIDL "
                    "to find the marked messages on a new connection. Check for new mail, mark "
                    "them "
                    "again, and commit before you read any.")
                : _("This server has neither TOP nor UIDL, so a commit might also delete mail that "
                    "was only listed. Ask whoever runs it to turn one of them on."));
        commit_fail(drop, &error);
    } else if (command_none_pending(drop)) {
        server_note(drop->server, "committing on a fresh connection");
        drop->session.phase = PHASE_LEAVING;
    }
}

void commit_reply(struct popview_drop *drop, const struct reply *reply)
{
    struct table *table = &drop->table;
    struct popview_event event = {.count = table->tally.marked, .size = table->tally.marked_size};

    if (reply->part != REPLY_ACCEPTED) {
        drop_fail(drop, POPVIEW_ERROR_REFUSED, &reply->text,
                  _("The server could not delete all of the marked messages."));
        return;
    }
    if (drop->session.mirror.read_only) {
        drop_fail(drop, POPVIEW_ERROR_REFUSED, NULL,
                  _("The server seems to ignore deletions. The mailbox may be read-only."));
        return;
    }
    drop->session.phase = PHASE_OVER;
    for (popview_id id = 0; id < table->count; id++)
        if (table_has(table, id, POPVIEW_MARKED))
            marks_retire(drop, id, true);
    drop_publish_order(drop);
    drop->refresh_asked |= drop->lore.offer.login_delay == 0;
    succeed(drop, event);
}

void commit_interrupt(struct popview_drop *drop, const struct error *fault, bool was_online)
{
    /* These two are what a server says when it has not quite forgotten our last connection. */
    bool passing = was_online || fault->kind == POPVIEW_ERROR_IN_USE ||
                   fault->kind == POPVIEW_ERROR_LOGIN_DELAY || fault->kind == POPVIEW_ERROR_AUTH;

    if (drop->commit.active &&
        (drop->commit.irrevocable || !passing || ++drop->commit.faults > FAULTS_TOLERATED))
        commit_fail(drop, fault);
}

bool popview_drop_commit(struct popview_drop *drop, enum popview_after_commit after)
{
    if (drop->commit.active || drop->close_asked)
        return false;
    drop->commit = (struct commit){.active = true, .after = after};
    if (drop->session.phase == PHASE_ONLINE)
        drop->session.to_mirror = span_all(drop);
    drop->wake = drop->stirred = true;
    drop->hurry |= drop->table.tally.marked > 0;
    return true;
}

bool popview_drop_cancel_commit(struct popview_drop *drop)
{
    if (!drop->commit.active || drop->commit.irrevocable)
        return false;
    drop->withdrawn_commits++;
    resume(drop);
    return true;
}
