#include "inbox/commit.h"

#include "base/i18n.h"
#include "config/account.h"
#include "inbox/copying.h"
#include "inbox/core.h"
#include "inbox/marks.h"
#include "inbox/server_error.h"
#include "support/failure.h"
#include "support/format.h"

/* Takes message. */
static void end(struct inbox *inbox, enum commit_phase phase, int exit_status, char *message)
{
    g_clear_pointer(&inbox->trash, copying_free);
    inbox->commit.phase = phase;
    inbox->commit.exit_status = exit_status;
    inbox->commit.message = inbox->commit_message = message;
    inbox->changes |= INBOX_CHANGED_SCREEN;
    stores_save_marks(inbox);
}

static void fail(struct inbox *inbox, int exit_status, const char *reason)
{
    end(inbox, COMMIT_FAILED, exit_status, g_strdup_printf(_("Nothing was deleted. %s"), reason));
}

static void start_deleting(struct inbox *inbox)
{
    inbox->commit.phase = COMMIT_DELETING;
    inbox->changes |= INBOX_CHANGED_SCREEN;
    /* Stored as in doubt from here on, in case popview is killed while QUIT is under way. */
    stores_save_marks(inbox);
    stores_process(inbox);
    if (!popview_drop_commit(inbox->drop, inbox->after_commit))
        fail(inbox, EX_TEMPFAIL, _("The connection is closing."));
}

void commit_start(struct inbox *inbox, enum popview_after_commit after)
{
    if (commit_is_running(inbox))
        return;
    g_autoptr(GArray) marked = marks_list(inbox);
    commit_clear(inbox);
    inbox->commit = (struct commit_status){.phase = COMMIT_COPYING, .total = marked->len};
    inbox->after_commit = after;
    if (inbox->account->trash && marked->len > 0)
        inbox->trash = copying_start(inbox, COPYING_MAILDIR_PRESENT, inbox->account->trash,
                                     (const void *)marked->data, marked->len);
    else
        start_deleting(inbox);
}

/* A copy may fail harmlessly: for a message that has left meanwhile, and so has no mark. */
static bool every_mark_has_a_copy(struct inbox *inbox)
{
    const GArray *safe = copying_safe_ids(inbox->trash);
    size_t covered = 0;
    for (size_t i = 0; i < safe->len; i++)
        covered += entry_has(inbox, id_at(safe, i), POPVIEW_MARKED);
    return covered == inbox_status(inbox)->marked_count;
}

void commit_process(struct inbox *inbox)
{
    if (!inbox->trash)
        return;
    const struct copying_status *copies = copying_status(inbox->trash);
    inbox->commit.copied = copies->copied + copies->skipped;
    if (!copies->finished)
        return;
    if (copies->error && !every_mark_has_a_copy(inbox)) {
        g_autofree char *reason =
            g_strdup_printf(_("A copy for the trash failed: %s"), copies->error->message);
        fail(inbox, failure_status(copies->error), reason);
        return;
    }
    g_clear_pointer(&inbox->trash, copying_free);
    start_deleting(inbox);
}

static char *describe_deleted(size_t count, uint64_t size)
{
    if (count == 0)
        return g_strdup(_("Nothing was deleted."));
    return g_strdup_printf(P_("Deleted %zu message (%s).", "Deleted %zu messages (%s).", count),
                           count, format_size(size).text);
}

void commit_conclude(struct inbox *inbox, const struct popview_event *committed)
{
    inbox->commit.deleted = committed->count;
    inbox->commit.deleted_size = committed->size;
    g_autofree char *deleted = describe_deleted(committed->count, committed->size);
    if (!committed->error) {
        end(inbox, COMMIT_DONE, EX_OK, g_steal_pointer(&deleted));
        return;
    }
    g_autofree char *reason = server_error_text(committed->error);
    if (committed->in_doubt)
        end(inbox, COMMIT_IN_DOUBT, EX_TEMPFAIL,
            g_strdup_printf(_("The server did not confirm the commit, so the marked mail may or "
                              "may not be gone. The next login will tell. %s"),
                            reason));
    else
        end(inbox, COMMIT_FAILED, server_error_status(committed->error->kind),
            g_strdup_printf("%s %s", deleted, reason));
}

bool commit_cancel(struct inbox *inbox)
{
    if (inbox->commit.phase == COMMIT_DELETING)
        return popview_drop_cancel_commit(inbox->drop);
    if (inbox->commit.phase != COMMIT_COPYING)
        return false;
    fail(inbox, EX_TEMPFAIL, _("The commit was cancelled."));
    return true;
}

void commit_clear(struct inbox *inbox)
{
    g_clear_pointer(&inbox->trash, copying_free);
    g_clear_pointer(&inbox->commit_message, g_free);
}

const struct commit_status *commit_status(const struct inbox *inbox)
{
    return &inbox->commit;
}

bool commit_is_running(const struct inbox *inbox)
{
    return inbox->commit.phase == COMMIT_COPYING || inbox->commit.phase == COMMIT_DELETING;
}
