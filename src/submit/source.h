/* Reads the message to submit from its file, a piece at a time, in the form that is sent. */
#ifndef SUBMIT_SOURCE_H
#define SUBMIT_SOURCE_H

#include "base/error.h"
#include "proto/smtp_text.h"

/* Free piece with buffer_free. */
struct source {
    int fd;
    uint64_t size;
    uint64_t offset;
    bool ended;
    struct smtp_text text;
    struct buffer piece;
};

bool source_open(struct source *source, int fd, struct error *error);
void source_rewind(struct source *source);
/* Replaces piece by the next one. The last sets ended and holds the final dot. */
bool source_read(struct source *source, struct error *error);

#endif
