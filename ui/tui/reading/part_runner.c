#include "tui/reading/part_runner.h"

#include "base/i18n.h"
#include "tui/frame/frame.h"
#include "tui/reading/launch.h"
#include "tui/reading/part_text.h"

struct errand {
    struct part_job job;
    struct frame *frame;
    struct part_runner *runner; /* NULL once that is freed */
    bool finished;
};

struct part_runner {
    struct view *view;
    struct reading *reading;
    struct mail_render_options options;
    GArray *rows;
    struct errand *errand;
};

static void report(struct frame *frame, const struct part_job *job)
{
    guint count = job->names->len;
    if (count == 1) {
        g_autofree char *path = g_build_filename(job->argument, job->names->pdata[0], NULL);
        frame_say(frame, MESSAGE_SUCCESS, _("Saved %s."), path);
    } else if (count > 1) {
        frame_say(frame, MESSAGE_SUCCESS,
                  P_("Saved %u file in %s.", "Saved %u files in %s.", count), count, job->argument);
    }
    if (job->error)
        frame_say(frame, MESSAGE_ERROR, "%s", job->error->message);
}

static void end_errand(struct errand *errand)
{
    report(errand->frame, &errand->job);
    part_job_clear(&errand->job);
    g_free(errand);
}

static void run_errand(struct mail_message *message, void *errand)
{
    part_job_run(&((struct errand *)errand)->job, message);
}

/* This runs inside the inbox, which is no place to start a program: the watch does the rest. */
static void finish_errand(void *context)
{
    struct errand *errand = context;
    errand->finished = true;
    if (!errand->runner)
        end_errand(errand);
}

void part_runner_start(struct part_runner *runner, enum part_task task, size_t index,
                       const char *argument)
{
    struct errand *errand = g_new(struct errand, 1);
    *errand = (struct errand){.frame = runner->view->frame, .runner = runner};
    part_job_init(&errand->job, task, index, argument, &runner->options);
    if (reading_run(runner->reading, run_errand, finish_errand, errand))
        runner->errand = errand;
    else
        end_errand(errand);
}

static void present(struct part_runner *runner, struct part_job *job)
{
    struct frame *frame = runner->view->frame;
    if (job->rows) {
        runner->rows = g_steal_pointer(&job->rows);
    } else if (job->document) {
        const struct part_row *row = &g_array_index(runner->rows, struct part_row, job->index);
        part_text_open(frame, *row->name ? row->name : row->type, g_steal_pointer(&job->document));
    } else if (job->viewer) {
        launch_viewer(frame, g_steal_pointer(&job->viewer));
    } else if (job->task == PART_SPOOL && !job->error) {
        launch_in_terminal(frame, &(struct shell_command){job->argument, .input_fd = job->spool_fd},
                           true);
    }
    frame_repaint(frame);
}

static int find_timeout(void *context)
{
    const struct part_runner *runner = context;
    if (runner->errand)
        return runner->errand->finished ? 0 : -1;
    return !runner->rows && reading_status(runner->reading).state == READING_WHOLE ? 0 : -1;
}

static void process(void *context)
{
    struct part_runner *runner = context;
    struct errand *errand = g_steal_pointer(&runner->errand);
    if (errand) {
        present(runner, &errand->job);
        end_errand(errand);
    } else {
        part_runner_start(runner, PART_LIST, 0, NULL);
    }
}

struct part_runner *part_runner_new(struct view *view, struct reading *reading,
                                    const struct mail_render_options *options)
{
    static const struct watch_ops ops = {.timeout = find_timeout, .process = process};
    struct part_runner *runner = g_new(struct part_runner, 1);
    *runner = (struct part_runner){view, reading, *options, NULL, NULL};
    frame_watch(view->frame, &ops, runner);
    return runner;
}

void part_runner_free(struct part_runner *runner)
{
    frame_unwatch(runner->view->frame, runner);
    if (runner->errand && runner->errand->finished)
        end_errand(runner->errand);
    else if (runner->errand)
        runner->errand->runner = NULL;
    g_clear_pointer(&runner->rows, g_array_unref);
    g_free(runner);
}

const GArray *part_runner_rows(const struct part_runner *runner)
{
    return runner->rows;
}

bool part_runner_is_busy(const struct part_runner *runner)
{
    return runner->errand != NULL;
}
