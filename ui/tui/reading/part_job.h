/* The slow work on a message's parts, for a worker thread. Nothing here touches the screen. */
#ifndef TUI_READING_PART_JOB_H
#define TUI_READING_PART_JOB_H

#include "mail/parts.h"
#include "mail/viewer.h"

enum part_task {
    PART_LIST,     /* gives rows */
    PART_OPEN,     /* gives a document, or else a viewer */
    PART_SAVE,     /* gives names */
    PART_SAVE_ALL, /* the same, also after a failure */
    PART_SPOOL     /* gives spool_fd */
};

struct part_row {
    char *type;
    char *name; /* "" if it has nothing to be called by */
    uint64_t size;
    unsigned depth;
    bool is_multipart;
    bool is_file;  /* it has a file name */
    bool is_last;  /* among its siblings */
    size_t parent; /* the index; 0 for the first row too */
};

struct part_job {
    enum part_task task;
    size_t index;
    char *argument; /* the folder to save in, or the command to pipe to */
    struct mail_render_options options;

    /* Take a result by setting it to NULL. */
    GError *error;
    GArray *rows; /* of struct part_row */
    struct document *document;
    struct mail_viewer *viewer;
    GPtrArray *names;
    int spool_fd; /* at its start */
};

/* argument is copied, and may be NULL. */
void part_job_init(struct part_job *job, enum part_task task, size_t index, const char *argument,
                   const struct mail_render_options *options);
void part_job_clear(struct part_job *job);

void part_job_run(struct part_job *job, const struct mail_message *message);

#endif
