/* Runs the jobs of the part tree, one at a time, and presents what comes of them. */
#ifndef TUI_READING_PART_RUNNER_H
#define TUI_READING_PART_RUNNER_H

#include "inbox/reading.h"
#include "tui/frame/view.h"
#include "tui/reading/part_job.h"

struct part_runner;

/* Lists the parts as soon as the message is whole. view and reading must outlive the runner. */
struct part_runner *part_runner_new(struct view *view, struct reading *reading,
                                    const struct mail_render_options *options);

/* A save that is under way goes on, and is still reported. */
void part_runner_free(struct part_runner *runner);

/* Of struct part_row; NULL until they are listed. */
const GArray *part_runner_rows(const struct part_runner *runner);

bool part_runner_is_busy(const struct part_runner *runner);

/* Only when there are rows, and it is not busy. */
void part_runner_start(struct part_runner *runner, enum part_task task, size_t index,
                       const char *argument);

#endif
