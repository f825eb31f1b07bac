#include "tui/reading/part_job.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/i18n.h"
#include "mail/bounds.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/shell.h"
#include "text/print.h"

enum {
    VIEWER_TIMEOUT_MS = 30 * 1000
};

void part_job_init(struct part_job *job, enum part_task task, size_t index, const char *argument,
                   const struct mail_render_options *options)
{
    *job = (struct part_job){task,
                             index,
                             g_strdup(argument),
                             *options,
                             .names = g_ptr_array_new_with_free_func(g_free),
                             .spool_fd = -1};
    job->options.raw = false;
}

void part_job_clear(struct part_job *job)
{
    g_free(job->argument);
    g_clear_error(&job->error);
    g_clear_pointer(&job->rows, g_array_unref);
    document_free(job->document);
    mail_viewer_free(job->viewer);
    g_ptr_array_unref(job->names);
    file_close(&job->spool_fd);
}

static void clear_row(void *data)
{
    struct part_row *row = data;
    g_free(row->type);
    g_free(row->name);
}

static GArray *list_parts(const struct mail_message *message)
{
    GArray *rows = g_array_new(false, false, sizeof(struct part_row));
    g_array_set_clear_func(rows, clear_row);
    for (size_t i = 0; i < mail_part_count(message); i++) {
        const struct mail_part *part = mail_part_at(message, i);
        const char *name = part->name ? part->name : part->title;
        struct part_row row = {g_strdup(part->type), g_strdup(name ? name : ""), part->size,
                               part->depth,          part->is_multipart,         part->name != NULL,
                               .is_last = true,      .parent = i > 0 ? i - 1 : 0};
        /* Climbs from the row before, past the elder sibling if there is one. */
        while (row.parent > 0) {
            struct part_row *above = &g_array_index(rows, struct part_row, row.parent);
            if (above->depth < row.depth)
                break;
            above->is_last &= above->depth > row.depth;
            row.parent = above->parent;
        }
        g_array_append_val(rows, row);
    }
    return rows;
}

static void capture_viewer(struct part_job *job)
{
    g_autofree char *line = g_strdup_printf("(%s\n) </dev/null 2>&1", job->viewer->command);
    g_autoptr(GString) output = g_string_new(NULL);
    if (!shell_capture(&(struct shell_command){.line = line, .detached = true}, MAIL_TEXT_MAX,
                       VIEWER_TIMEOUT_MS, output, &job->error) &&
        output->len == 0)
        return;
    job->document = document_new();
    document_add_plain(job->document, output->str, output->len);
}

static void open_part(struct part_job *job, const struct mail_message *message)
{
    if (mail_part_at(message, job->index)->is_text) {
        job->document = mail_part_render(message, job->index, &job->options, NULL);
        g_autofree char *links = document_list_links(job->document);
        document_add_plain(job->document, links, strlen(links));
        return;
    }
    job->viewer = mail_viewer_new(message, job->index, &job->error);
    if (job->viewer && job->viewer->copious_output) {
        capture_viewer(job);
        g_clear_pointer(&job->viewer, mail_viewer_free);
    }
}

static void save_part(struct part_job *job, const struct mail_message *message)
{
    char *name = mail_part_save(message, job->index, job->argument, &job->error);
    if (name)
        g_ptr_array_add(job->names, name);
}

static void spool_part(struct part_job *job, const struct mail_message *message)
{
    job->spool_fd = file_open_anonymous(NULL);
    if (job->spool_fd < 0)
        failure_set(&job->error, EX_CANTCREAT, _("Cannot make a temporary file in %s: %s."),
                    g_get_tmp_dir(), g_strerror(errno));
    else if (mail_part_write(message, job->index, job->spool_fd, &job->error))
        lseek(job->spool_fd, 0, SEEK_SET);
}

void part_job_run(struct part_job *job, const struct mail_message *message)
{
    switch (job->task) {
    case PART_LIST:
        job->rows = list_parts(message);
        break;
    case PART_OPEN:
        open_part(job, message);
        break;
    case PART_SAVE:
        save_part(job, message);
        break;
    case PART_SAVE_ALL:
        mail_parts_save_all(message, job->argument, job->names, &job->error);
        break;
    case PART_SPOOL:
        spool_part(job, message);
        break;
    }
}
