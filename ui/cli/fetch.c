/* popview fetch */
#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/i18n.h"
#include "cli/batch.h"
#include "cli/commands.h"
#include "cli/output.h"
#include "cli/selection.h"
#include "inbox/copying.h"
#include "store/maildir.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/format.h"

static bool is_finished(void *copying)
{
    return copying_status(copying)->finished;
}

static char *describe(void *copying)
{
    const struct copying_status *status = copying_status(copying);
    /* TRANSLATORS: two counts of messages, then a size. */
    return g_strdup_printf(_("Fetching: %zu of %zu, %s"), status->copied + status->skipped,
                           status->total, format_size(status->copied_size).text);
}

static void print_summary(const struct copying_status *status)
{
    if (status->copied == 0)
        output_line("%s", _("There was nothing new to fetch."));
    else
        /* TRANSLATORS: %s is a size, such as 1.5 MB. */
        output_line(P_("Fetched %zu message, %s.", "Fetched %zu messages, %s.", status->copied),
                    status->copied, format_size(status->copied_size).text);
}

static bool delete_copied(struct inbox *inbox, const struct copying *copying, GError **error)
{
    const GArray *ids = copying_safe_ids(copying);
    const char *report = NULL;
    if (ids->len > 0 && !batch_delete(inbox, ids, &report, error))
        return false;
    if (report && isatty(STDOUT_FILENO))
        output_line("%s", report);
    return true;
}

static bool fetch(struct inbox *inbox, const GArray *ids, const char *path, bool deletes,
                  GError **error)
{
    /* Only a copy that is there now can justify a deletion, not the record of an earlier one. */
    struct copying *copying =
        copying_start(inbox, deletes ? COPYING_MAILDIR_PRESENT : COPYING_MAILDIR_ONCE, path,
                      (const popview_id *)(const void *)ids->data, ids->len);
    bool done =
        batch_wait(inbox, &(struct batch_wait){is_finished, describe, copying, false}, error);
    const struct copying_status *status = copying_status(copying);
    if (done && isatty(STDOUT_FILENO) && (status->copied > 0 || !status->error))
        print_summary(status);
    /* One message that the server refuses must not keep all the others there for ever. */
    if (done && deletes)
        done = delete_copied(inbox, copying, status->error ? NULL : error);
    if (status->error && !*error)
        done = failure_set(error, failure_status(status->error), "%s", status->error->message);
    copying_free(copying);
    return done;
}

/*
 * Two fetches at once, as when cron's runs overlap, would each copy every message, so they take
 * turns. A file system without locks gets no such protection. The result holds the lock, or is -1.
 */
static int await_turn(const struct maildir *maildir)
{
    g_autofree char *folder = g_build_filename(maildir_path(maildir), "tmp", NULL);
    int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0 || flock(lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
        return lock;
    output_progress(_("Waiting for another fetch to this Maildir..."));
    flock(lock, LOCK_EX);
    output_progress(NULL);
    return lock;
}

/* Done first, so that a wrong path costs no login and an empty run still makes the folder. */
static bool claim_maildir(const char *path, int *lock, GError **error)
{
    struct maildir *maildir = maildir_open(path, error);
    if (!maildir)
        return false;
    *lock = await_turn(maildir);
    maildir_close(maildir);
    return true;
}

bool command_fetch(const struct account *account, const struct options *options, GError **error)
{
    struct filter *filter = selection_parse_filter(options, error);
    if (!filter)
        return false;
    g_autofree char *path = file_expand_home(options->values[OPTION_TO]);
    bool deletes = options->values[OPTION_DELETE] != NULL;
    /* Before a deletion, headers help to prove which message is which. */
    enum inbox_mode mode =
        filter_is_empty(filter) && !deletes ? INBOX_BATCH_DISTINCT : INBOX_BATCH_HEADERS;
    int lock = -1;
    struct inbox *inbox =
        claim_maildir(path, &lock, error) ? batch_open(account, mode, error) : NULL;
    g_autoptr(GArray) ids = inbox ? selection_by_filter(inbox, filter) : NULL;
    bool done = ids && fetch(inbox, ids, path, deletes, error);
    batch_close(inbox);
    file_close(&lock);
    filter_free(filter);
    return done;
}
