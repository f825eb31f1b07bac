/*
 * The oracle of the model-based test. It knows which mail the person takes each id for, and holds
 * the drop to the deletion rules at every command, removal and event.
 */
#ifndef DROP_MODEL_H
#define DROP_MODEL_H

#include "drop/rig.h"

enum {
    MODEL_IDS = 1 << 15,
    MODEL_TRANSFERS = 256
};

struct row {
    unsigned serial; /* 0 until the id has had a number */
    bool shown;      /* the person has seen its headers */
    bool marked;
    bool confirmed; /* marked when the person confirmed the present commit */
    bool unchecked; /* it went through a login at which nobody could compare its headers */
    unsigned marked_at_login;
};

struct opening {
    size_t received;
    bool damaged;
    bool open;
    popview_id id;
    unsigned serial; /* of the mail that is arriving */
};

struct model {
    uint64_t seed, random;
    bool verbose;
    unsigned refusals_in_1000;
    struct row rows[MODEL_IDS];
    popview_id row_count;
    struct opening openings[MODEL_TRANSFERS];
    unsigned opening_count;
    bool reset_refused; /* after which a drop may hold its DELEs back */
    bool list_refused;  /* after which sizes may be unknown */
    bool committing;
    unsigned removed; /* by the present commit */
};

extern struct model model;

unsigned model_random(unsigned bound);
/* Fails the test, naming the seed and the rule, unless the condition holds. */
void model_require(bool condition, const char *rule);
struct row *model_row(popview_id id);

void model_on_event(void *context, const struct popview_event *event);
bool model_on_command(const char *line);
void model_on_removal(const struct mail *mail);
/* What must hold at any moment, and what must hold once all is quiet and online. */
void model_check_marks(void);
void model_check_at_rest(bool deferring);
/* Part of that: the DELEs that stand are the marks. */
void model_check_mirror(bool deferring);

#endif
