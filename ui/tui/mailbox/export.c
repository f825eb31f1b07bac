#include "tui/mailbox/export.h"

#include "base/i18n.h"
#include "inbox/copying.h"
#include "support/file.h"
#include "support/format.h"
#include "support/shell.h"
#include "tui/frame/prompt.h"

struct exporter {
    struct mailbox *mailbox;
    GArray *ids;
    struct copying *copying; /* NULL unless a job is running */
    char *path;              /* of the latest save, which the next one proposes */
    char *command;           /* NULL unless the job is a pipe */
};

struct exporter *export_new(struct mailbox *mailbox)
{
    struct exporter *exporter = g_new0(struct exporter, 1);
    exporter->mailbox = mailbox;
    return exporter;
}

static void end_job(struct exporter *exporter)
{
    g_clear_pointer(&exporter->copying, copying_free);
    g_clear_pointer(&exporter->command, g_free);
    g_clear_pointer(&exporter->ids, g_array_unref);
}

void export_free(struct exporter *exporter)
{
    end_job(exporter);
    g_free(exporter->path);
    g_free(exporter);
}

bool export_is_running(const struct exporter *exporter)
{
    return exporter->copying != NULL;
}

static int compare_arrivals(const void *left, const void *right, void *inbox)
{
    uint32_t a = inbox_row(inbox, *(const popview_id *)left).number;
    uint32_t b = inbox_row(inbox, *(const popview_id *)right).number;
    return (a > b) - (a < b);
}

/* However the list is sorted, an mbox is expected to begin with the oldest message. */
static void start_job(struct exporter *exporter, enum copying_target target, const char *path)
{
    struct inbox *inbox = exporter->mailbox->inbox;
    size_t count = exporter->ids->len;
    g_autofree popview_id *ids = g_new(popview_id, count);
    /* Rows that the server has not numbered yet stay in this order, the usual list reversed. */
    for (size_t i = 0; i < count; i++)
        ids[count - 1 - i] = g_array_index(exporter->ids, popview_id, i);
    g_qsort_with_data(ids, (int)count, sizeof *ids, compare_arrivals, inbox);
    exporter->copying = copying_start(inbox, target, path, ids, count);
    export_update(exporter);
}

static char *resolve_path(const struct exporter *exporter, const char *typed)
{
    const char *folder = exporter->mailbox->account->reader.save_dir;
    g_autofree char *path = file_expand_home(typed);
    return folder && !g_path_is_absolute(path) ? g_build_filename(folder, path, NULL)
                                               : g_steal_pointer(&path);
}

static void on_path(void *context, const char *text)
{
    struct exporter *exporter = context;
    g_autofree char *typed = g_strdup(text ? text : "");
    if (*g_strstrip(typed)) {
        g_free(exporter->path);
        exporter->path = resolve_path(exporter, typed);
    }
    if (text && exporter->path)
        start_job(exporter, copying_target_for(exporter->path), exporter->path);
    else
        end_job(exporter);
}

static void on_command(void *context, const char *text)
{
    struct exporter *exporter = context;
    if (!text || !*text) {
        end_job(exporter);
        return;
    }
    exporter->command = g_strdup(text);
    start_job(exporter, COPYING_SPOOL, NULL);
}

static bool take_ids(struct exporter *exporter, GArray *ids)
{
    if (exporter->ids) {
        frame_say(exporter->mailbox->frame, MESSAGE_INFO,
                  _("Wait until this is over, or press %s to cancel it."),
                  mailbox_key(exporter->mailbox, ACTION_CANCEL));
        g_array_unref(ids);
        return false;
    }
    exporter->ids = ids;
    return true;
}

void export_save(struct exporter *exporter, GArray *ids)
{
    if (!take_ids(exporter, ids))
        return;
    g_autofree char *label =
        g_strdup_printf(P_("Save %u message to:", "Save %u messages to:", ids->len), ids->len);
    g_autoptr(GString) note =
        g_string_new(_("End with / for a Maildir, or .eml for one file; all else is an mbox."));
    if (exporter->path) {
        g_string_append_c(note, '\n');
        g_string_append_printf(note, _("Enter alone saves to %s again."), exporter->path);
    }
    struct line_prompt prompt = {.label = label,
                                 .kind = PROMPT_PATH,
                                 .note = note->str,
                                 .history = "save",
                                 .base = exporter->mailbox->account->reader.save_dir,
                                 .done = on_path,
                                 .context = exporter};
    prompt_line(exporter->mailbox->frame, &prompt);
}

void export_pipe(struct exporter *exporter, GArray *ids)
{
    if (!take_ids(exporter, ids))
        return;
    g_autofree char *label =
        g_strdup_printf(P_("Pipe %u message to:", "Pipe %u messages to:", ids->len), ids->len);
    struct line_prompt prompt = {
        .label = label,
        .note = ids->len > 1 ? _("The command runs once, and reads them as an mbox.") : NULL,
        .history = "pipe",
        .done = on_command,
        .context = exporter};
    prompt_line(exporter->mailbox->frame, &prompt);
}

static void run_command(struct exporter *exporter)
{
    struct frame *frame = exporter->mailbox->frame;
    struct shell_command command = {.line = exporter->command,
                                    .input_fd = copying_spool_fd(exporter->copying)};
    g_autoptr(GError) error = NULL;
    frame_suspend(frame);
    bool succeeded = shell_run(&command, &error);
    frame_resume(frame, true);
    if (!succeeded)
        frame_say(frame, MESSAGE_ERROR, "%s", error->message);
}

static void report_saving(struct exporter *exporter, const struct copying_status *status)
{
    struct frame *frame = exporter->mailbox->frame;
    if (status->error && status->total == 1)
        frame_say(frame, MESSAGE_ERROR, "%s", status->error->message);
    else if (status->error || !status->finished)
        frame_say(frame, status->error ? MESSAGE_ERROR : MESSAGE_WARNING,
                  P_("Saved only %zu of %zu message to %s. %s",
                     "Saved only %zu of %zu messages to %s. %s", status->total),
                  status->copied, status->total, exporter->path,
                  status->error ? status->error->message : _("Cancelled."));
    else
        frame_say(
            frame, MESSAGE_SUCCESS,
            P_("Saved %zu message (%s) to %s.", "Saved %zu messages (%s) to %s.", status->copied),
            status->copied, format_size(status->copied_size).text, exporter->path);
}

void export_update(struct exporter *exporter)
{
    const struct copying_status *status =
        exporter->copying ? copying_status(exporter->copying) : NULL;
    if (!status || !status->finished)
        return;
    if (!exporter->command)
        report_saving(exporter, status);
    else if (status->error)
        frame_say(exporter->mailbox->frame, MESSAGE_ERROR, _("Nothing was piped. %s"),
                  status->error->message);
    else
        run_command(exporter);
    end_job(exporter);
}

bool export_cancel(struct exporter *exporter)
{
    if (!exporter->copying)
        return false;
    if (exporter->command)
        frame_say(exporter->mailbox->frame, MESSAGE_INFO, _("Cancelled."));
    else
        report_saving(exporter, copying_status(exporter->copying));
    end_job(exporter);
    return true;
}

void export_status(const struct exporter *exporter, struct bar *bar)
{
    if (!exporter->copying)
        return;
    const struct copying_status *status = copying_status(exporter->copying);
    bar_add(bar, ALIGN_RIGHT, BAR_VITAL, STYLE_BOLD,
            exporter->command ? _("fetching %zu/%zu") : _("saving %zu/%zu"), status->copied,
            status->total);
}
