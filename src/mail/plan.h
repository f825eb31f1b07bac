/* Which parts of a message are read, in what order, and as what. */
#ifndef MAIL_PLAN_H
#define MAIL_PLAN_H

#include "mail/tree.h"

enum step_kind {
    STEP_TEXT,
    STEP_PREAMBLE, /* of a multipart that has no other text */
    STEP_ATTACHMENT,
    STEP_RESOURCE, /* an image that the HTML refers to */
    STEP_ENCLOSED, /* the headers of an enclosed message; its steps follow */
    STEP_ENCLOSED_END,
    STEP_SIGNED, /* the signed steps follow */
    STEP_SIGNED_END,
    STEP_ENCRYPTED
};

struct step {
    enum step_kind kind;
    size_t index; /* of its part */
};

struct plan {
    GArray *steps;
    bool has_alternatives;
};

/* For the part at index; with partial, parts are yet to come. Free it with plan_clear. */
struct plan plan_new(const struct mail_message *message, size_t index, bool prefer_html,
                     bool partial);
void plan_clear(struct plan *plan);

static inline struct step plan_step(const struct plan *plan, size_t number)
{
    return g_array_index(plan->steps, struct step, number);
}

/* The part whose text a TEXT or PREAMBLE step shows. */
struct part plan_text_part(const struct mail_message *message, struct step step);

#endif
