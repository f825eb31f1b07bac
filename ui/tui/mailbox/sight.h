/*
 * Whether the person has had the chance to see what is marked. If so, "d q y" deletes however fast
 * it is typed; if not, the question has to show before its answer counts.
 */
#ifndef TUI_MAILBOX_SIGHT_H
#define TUI_MAILBOX_SIGHT_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "inbox/row.h"

struct frame;

struct sight {
    const struct frame *frame;
    GArray *drawn;     /* the ids of the latest rows that were drawn with their headers */
    uint64_t known_at; /* from this value of frame_sightings on, all marks count as seen */
};

void sight_init(struct sight *sight, const struct frame *frame);
void sight_clear(struct sight *sight);

/* A view of rows calls the first before it draws them, and the second for each. */
void sight_begin_rows(struct sight *sight);
void sight_add_row(struct sight *sight, const struct inbox_row *row);

/* The person has marked these messages. */
void sight_note_marks(struct sight *sight, const popview_id *ids, size_t count);

/* Marks have come about in another way: from an earlier run, or by undo. */
void sight_note_unseen_marks(struct sight *sight);

bool sight_covers_marks(const struct sight *sight);

#endif
